// A tree of values that remember where they came from. Scenario files, flags, trace records and
// live commands all become one, so that one decoder checks them all.
#pragma once

#include "common/error.h"
#include "scheduler/input/text.h"

#include <jansson.h>

typedef enum { NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node {
    NodeKind kind;
    bool quoted;
    const char *source; // a file or a flag; not owned
    size_t line;        // 0 if the source has none
    char *text;
    struct Node **items; // a map's are key, value, key, value, ...
    size_t count;
    struct Node *older; // the document's chain of all its nodes
} Node;

typedef struct {
    Node *root;
    Node *newest;
    bool has_several; // why it was refused: another list or map follows the root
} Document;

Node *document_add(Document *document, NodeKind kind, const char *source, size_t line);
Node *document_scalar(Document *document, const char *text, const char *source, size_t line);
// NULL if it is nested too deeply.
Node *document_add_json(Document *document, json_t *json, const char *source, size_t line,
                        Error *error);
void node_append(Node *parent, Node *item);

// Keys match whatever their case, and with '-' or ' ' for '_'.
bool key_equal(const char *a, const char *b);
Node *node_get(const Node *map, const char *key); // NULL if missing

// Sets a key of the root map, which is made if there is none. A NULL value removes the key.
void document_set(Document *document, const char *key, Node *value);

// A copy of a map, which may be NULL, with a value at a path such as script.0.sigma. Only the last
// key of the path may be missing. NULL if the path leads nowhere.
Node *node_with(Document *document, const Node *map, const char *path, Node *value);

// The root is NULL for an empty file. Free the document even after a failure.
bool document_from_yaml(Document *document, const Text *text, Error *error);
bool document_from_json(Document *document, json_t *json, const char *source, size_t line,
                        Error *error);

void document_free(Document *document);

// A bad-input error that begins with the node's place.
PRINTF_LIKE(3) void node_format_error(const Node *node, Error *error, const char *format, ...);
#define node_error(...) (node_format_error(__VA_ARGS__), false)

// "file:line", or the flag. The caller frees it.
char *node_place(const Node *node);
