// CSV and its like: a text cut into a sheet, with the delimiter that fits it best.
#pragma once

#include "scheduler/input/sheet.h"
#include "scheduler/input/text.h"

// Pass 0 to detect the delimiter. No row comes out empty. Free the sheet even after a failure.
bool delimited_parse(const Text *text, char delimiter, Sheet *sheet, Error *error);
