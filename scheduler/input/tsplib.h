// TSPLIB: `KEY : value` lines, then sections, one of which lists `id x y` or `id x y z`.
#pragma once

#include "common/notes.h"
#include "scheduler/input/positions.h"
#include "scheduler/input/text.h"

// Cuts the text up in place.
bool tsplib_parse(Text *text, Positions *positions, Notes *notes, Error *error);
