// JSON on one line. Jansson's own writer gives every number 17 digits; this gives the fewest that
// read back to the same double.
#pragma once

#include <jansson.h>
#include <stdio.h>

// Safe within an HTML script element too: '<' is always escaped.
void json_print(json_t *json, FILE *file);

// For any reader of YAML too: version 1.1 takes 1e-05 for a word, and refuses some characters.
void json_print_as_yaml(json_t *json, FILE *file);

// The caller frees it.
char *json_text(json_t *json);

// A string, with '?' for any bytes that are not UTF-8, as a path or a clipped message may have.
json_t *text_to_json(const char *text);

// A number, or null if it is not finite.
json_t *real_to_json(double value);

// A member that is a string; "" if it is not.
const char *json_member_text(const json_t *object, const char *key);
