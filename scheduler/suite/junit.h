// A suite's results as JUnit XML, which CI systems read.
#pragma once

#include "scheduler/suite/suite.h"

bool junit_write(const Suite *suite, const char *path, Error *error);
