// Text in a picture: made safe, measured and broken into lines, all without a font at hand.
#pragma once

#include <stdbool.h>
#include <stdio.h>

// A copy with a space for each control character, and U+FFFD for whatever is not a character,
// since XML and Cairo both refuse those. The caller frees it.
char *lettering_clean(const char *text);

// Prints clean text, for an element's content or an attribute.
void lettering_print_xml(FILE *file, const char *text);

// About the width in Helvetica, and seldom less.
double lettering_width(const char *text, double size, bool bold);

// How many bytes fit into `width`, breaking at a space if there is one. At least one character.
size_t lettering_fit(const char *text, double size, bool bold, double width);
