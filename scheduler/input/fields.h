// Typed values from a document. Each reader leaves its result alone when the node is NULL, so a
// default is whatever was there; `what` names the value in messages.
#pragma once

#include "common/geometry/point.h"
#include "scheduler/input/document.h"

#include <stdint.h>

// The names of a table's rows, whose first member is the name. The last row has none.
typedef struct {
    const void *rows;
    size_t stride; // 0 if the table holds pointers to its rows, and ends with NULL
} Names;

#define NAMES(table) ((Names){table, sizeof((table)[0])})
#define NAMES_VIA(pointers) ((Names){pointers, 0})

// Refuses anything but a map, repeated keys, and unknown ones, suggesting one that is close.
bool field_keys(const Node *map, const char *what, Names known, Error *error);

// Refuses a map that has a key twice. Anything but a map passes.
bool field_unique_keys(const Node *map, Error *error);

bool field_is_empty(const Node *node);

bool field_whole(const Node *node, const char *what, size_t least, size_t most, size_t *value,
                 Error *error);
bool field_whole64(const Node *node, const char *what, uint64_t least, uint64_t most,
                   uint64_t *value, Error *error);
bool field_real(const Node *node, const char *what, double least, double most, double *value,
                Error *error);
bool field_switch(const Node *node, const char *what, bool *value, Error *error);
bool field_choice(const Node *node, const char *what, Names choices, size_t *index, Error *error);

// [x, y] or {x: ..., y: ...}
bool field_point(const Node *node, const char *what, Point *point, Error *error);

// [x, y] or [x, y, z]
bool field_point_and_z(const Node *node, const char *what, Point *point, double *z, Error *error);

// The name that `word` is most likely a slip for; NULL if none is close.
const char *nearest_name(const char *word, Names names);

// Yes and no, in the ways that people write them.
bool parse_switch(const char *text, bool *value);
