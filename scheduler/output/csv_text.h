// A user's text as a cell of a CSV file, where it stays text.
#pragma once

#include <stdio.h>

// Quoted, unless it is empty.
void csv_print_text(const char *text, FILE *file);

// The same, but a number or a plain word is left bare.
void csv_print_value(const char *text, FILE *file);
