// Points in brackets, as people type them and as programs print them: "A = (1, 2)", a Python
// list, a NumPy or MATLAB array, or WKT.
#pragma once

#include "scheduler/input/table.h"

// Whether most lines with numbers have them in brackets.
bool is_tuple_list(const Text *text);

// Changes the text in place.
bool tuple_list_parse(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                      Error *error);
