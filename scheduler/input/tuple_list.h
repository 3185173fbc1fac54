// Points in brackets, as people type them and as programs print them: "A = (1, 2)", a Python
// list, a NumPy or MATLAB array, or WKT.
#pragma once

#include "common/notes.h"
#include "scheduler/input/positions.h"
#include "scheduler/input/text.h"

// Whether most lines with numbers have them in brackets.
bool is_tuple_list(const Text *text);

// `decimal` may be 0. Changes the text in place.
bool tuple_list_parse(Text *text, char decimal, Positions *positions, Notes *notes, Error *error);
