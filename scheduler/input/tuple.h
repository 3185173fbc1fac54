// One point written in brackets: (x, y), [x y z], (x; y), (x=1, y=2) or WKT's POINT (x y).
#pragma once

#include "scheduler/input/positions.h"

// How to read the numbers, as the words before the bracket tell.
typedef struct {
    char decimal; // 0 if unknown: a comma is then a decimal mark only between ; or |
    bool measure; // WKT's M: the last number is not a coordinate
} TupleStyle;

// Reads the text between the brackets. Gives how many coordinates it held: 2, 3, or 0 for no point.
size_t tuple_parse(const char *text, size_t length, TupleStyle style, Position *position);

// Whether the `length` bytes before a bracket end in WKT's M or ZM.
bool tuple_has_measure(const char *text, size_t length);

// Blanks NumPy's np.float64(...) from around numbers, in place.
void tuple_unwrap_numbers(char *text);

// A cell that is one point and nothing else.
bool tuple_parse_cell(const char *cell, char decimal, Position *position);
bool is_tuple_cell(const char *cell);
