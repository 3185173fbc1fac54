#include "scheduler/input/document.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/number.h"

#include <ctype.h>
#include <stdarg.h>
#include <string.h>

Node *document_add(Document *document, NodeKind kind, const char *source, size_t line) {
    Node *node = allocate(1, sizeof *node);
    *node = (Node){.kind = kind, .source = source, .line = line, .older = document->newest};
    document->newest = node;
    return node;
}

Node *document_scalar(Document *document, const char *text, const char *source, size_t line) {
    Node *node = document_add(document, NODE_SCALAR, source, line);
    node->text = copy_text(text);
    return node;
}

void node_append(Node *parent, Node *item) {
    parent->items = grow(parent->items, parent->count, sizeof(Node *));
    parent->items[parent->count++] = item;
}

static int fold(char c) { return c == '-' || c == ' ' ? '_' : tolower((unsigned char)c); }

bool key_equal(const char *a, const char *b) {
    for (; *a && fold(*a) == fold(*b); a++) {
        b++;
    }
    return !*a && !*b;
}

static size_t find_key(const Node *map, const char *key) {
    size_t at = 0;
    while (at < map->count && !key_equal(map->items[at]->text, key)) {
        at += 2;
    }
    return at;
}

Node *node_get(const Node *map, const char *key) {
    if (!map || map->kind != NODE_MAP) {
        return NULL;
    }
    size_t at = find_key(map, key);
    return at < map->count ? map->items[at + 1] : NULL;
}

void document_set(Document *document, const char *key, Node *value) {
    if (!document->root) {
        document->root = document_add(document, NODE_MAP, "the command line", 0);
    }
    Node *map = document->root;
    if (map->kind != NODE_MAP) {
        return; // the decoder will say so
    }
    size_t at = find_key(map, key);
    if (at < map->count) {
        map->count -= 2;
        map->items[at] = map->items[map->count];
        map->items[at + 1] = map->items[map->count + 1];
    }
    if (value) {
        node_append(map, document_scalar(document, key, value->source, value->line));
        node_append(map, value);
    }
}

static Node *shallow_copy(Document *document, const Node *node) {
    Node *copy = document_add(document, node->kind, node->source, node->line);
    for (size_t i = 0; i < node->count; i++) {
        node_append(copy, node->items[i]);
    }
    return copy;
}

// NULL if a list has no such item, or the node is a scalar. A map gains the key if it must.
static Node **slot_of(Document *document, Node *node, const char *key, const Node *origin) {
    size_t at = 0;
    if (node->kind != NODE_MAP) {
        return node->count && parse_size(key, 0, node->count - 1, &at) ? &node->items[at] : NULL;
    }
    at = find_key(node, key);
    if (at == node->count) {
        node_append(node, document_scalar(document, key, origin->source, origin->line));
        node_append(node, NULL);
    }
    return &node->items[at + 1];
}

Node *node_with(Document *document, const Node *map, const char *path, Node *value) {
    Node *root = map ? shallow_copy(document, map)
                     : document_add(document, NODE_MAP, value->source, value->line);
    char *keys = copy_text(path);
    char *rest = keys;
    Node **slot = slot_of(document, root, strsep(&rest, "."), value);
    while (rest && slot && *slot) {
        *slot = shallow_copy(document, *slot);
        slot = slot_of(document, *slot, strsep(&rest, "."), value);
    }
    bool found = slot && !rest;
    if (found) {
        *slot = value;
    }
    free(keys);
    return found ? root : NULL;
}

static Node *scalar_from_json(Document *document, json_t *json, const char *source, size_t line) {
    Node *node = document_add(document, NODE_SCALAR, source, line);
    node->quoted = json_is_string(json);
    if (json_is_real(json)) {
        node->text = format_text("%.17g", json_real_value(json));
    } else {
        node->text = node->quoted ? copy_text(json_string_value(json))
                                  : required(json_dumps(json, JSON_ENCODE_ANY));
    }
    return node;
}

// NOLINTNEXTLINE(misc-no-recursion): bounded by MAX_NESTING
static Node *from_json(Document *document, json_t *json, const char *source, size_t line,
                       size_t depth) {
    if (!json_is_array(json) && !json_is_object(json)) {
        return scalar_from_json(document, json, source, line);
    }
    Node *node = document_add(document, json_is_array(json) ? NODE_LIST : NODE_MAP, source, line);
    void *member = json_object_iter(json);
    for (size_t i = 0; depth < MAX_NESTING && (member || i < json_array_size(json)); i++) {
        json_t *value = member ? json_object_iter_value(member) : json_array_get(json, i);
        Node *item = from_json(document, value, source, line, depth + 1);
        if (!item) {
            return NULL;
        }
        if (member) {
            node_append(node,
                        document_scalar(document, json_object_iter_key(member), source, line));
            member = json_object_iter_next(json, member);
        }
        node_append(node, item);
    }
    return depth < MAX_NESTING ? node : NULL;
}

Node *document_add_json(Document *document, json_t *json, const char *source, size_t line,
                        Error *error) {
    Node *node = from_json(document, json, source, line, 0);
    if (!node) {
        node_format_error(document->newest, error, "nested deeper than the limit of %d",
                          MAX_NESTING);
    }
    return node;
}

bool document_from_json(Document *document, json_t *json, const char *source, size_t line,
                        Error *error) {
    *document = (Document){0};
    document->root = document_add_json(document, json, source, line, error);
    return document->root != NULL;
}

void document_free(Document *document) {
    while (document->newest) {
        Node *node = document->newest;
        document->newest = node->older;
        free(node->text);
        free(node->items);
        free(node);
    }
    document->root = NULL;
}

char *node_place(const Node *node) {
    return node->line ? format_text("%s:%zu", node->source, node->line)
                      : format_text("%s", node->source);
}

void node_format_error(const Node *node, Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message, sizeof error->message, format, arguments);
    error->quoted[0] = '\0';
    va_end(arguments);
    error->status = STATUS_BAD_INPUT;
    if (!node) { // a default is to blame
        return;
    }
    char *place = node_place(node);
    error_prepend(error, "%s", place);
    free(place);
}
