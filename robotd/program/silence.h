// Finds out why a program that is out of time has not answered.
#pragma once

#include "robotd/program/streams.h"

// The cause and its cure. It takes up to a second and a half, and spoils the program's input.
const char *silence_explain(Streams *streams);
