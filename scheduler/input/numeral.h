// Numbers as spreadsheets write them: 1.5, 1,5, 1,234.5, 1.234,5, 1 234,5 and 1'234.5.
#pragma once

#include <stdbool.h>

// Reads the cell with `decimal` as its decimal mark. Any other mark must group thousands.
bool numeral_parse(const char *cell, char decimal, double *value);

// Whether it is a number with either mark.
bool is_numeral(const char *cell);
