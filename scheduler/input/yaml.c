// YAML to a document, through libyaml's events, so that each limit is met before its cost is.
#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/input/document.h"

#include <assert.h>
#include <string.h>
#include <yaml.h>

typedef struct {
    char *name;
    Node *node;
    size_t weight; // how many values an alias of it stands for
} NamedNode;

typedef struct {
    Document *document;
    const char *source;
    NamedNode open[MAX_NESTING]; // `weight` holds the running total at the opening
    size_t depth;
    NamedNode *anchors;
    size_t anchor_count;
    size_t references; // anchors and aliases
    size_t values;
} Builder;

enum { MOST_NAME_BYTES = 256, MOST_DIRECTIVES = 16, MOST_MERGED_KEYS = 256 };

static bool attach(Builder *builder, Node *node, Error *error) {
    if (builder->depth == 0) {
        if (builder->document->root) {
            bool empty = node->kind == NODE_SCALAR && !node->text[0];
            builder->document->has_several = node->kind != NODE_SCALAR;
            return empty || node_error(node, error, "a second document; a file holds only one");
        }
        builder->document->root = node;
        return true;
    }
    Node *parent = builder->open[builder->depth - 1].node;
    assert(parent);
    if (parent->kind == NODE_MAP && parent->count % 2 == 0 && node->kind != NODE_SCALAR) {
        return node_error(node, error, "a key must be a plain word");
    }
    node_append(parent, node);
    return true;
}

static void remember(Builder *builder, NamedNode anchor) {
    if (anchor.name) {
        builder->anchors = grow(builder->anchors, builder->anchor_count, sizeof anchor);
        builder->anchors[builder->anchor_count++] = anchor;
        builder->references++;
    }
}

static char *name_of(const yaml_char_t *anchor) {
    return anchor ? format_text("%.*s", MOST_NAME_BYTES, (const char *)anchor) : NULL;
}

static bool on_alias(Builder *builder, const char *name, const Node *place, Error *error) {
    builder->references++;
    for (size_t i = builder->anchor_count; i-- > 0;) {
        if (strncmp(builder->anchors[i].name, name, MOST_NAME_BYTES) == 0) {
            builder->values += builder->anchors[i].weight;
            return attach(builder, builder->anchors[i].node, error);
        }
    }
    return node_error(place, error, "no finished anchor is named '%.60s'", name);
}

static bool on_scalar(Builder *builder, const yaml_event_t *event, size_t line, Error *error) {
    const char *value = (const char *)event->data.scalar.value;
    Node *node = document_scalar(builder->document, value, builder->source, line);
    node->quoted = event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
    size_t weight = 1 + event->data.scalar.length / 64;
    builder->values += weight;
    remember(builder, (NamedNode){name_of(event->data.scalar.anchor), node, weight});
    return strlen(value) == event->data.scalar.length ? attach(builder, node, error)
                                                      : node_error(node, error, "a zero byte");
}

static bool on_open(Builder *builder, NodeKind kind, const yaml_char_t *anchor, size_t line,
                    Error *error) {
    Node *node = document_add(builder->document, kind, builder->source, line);
    if (builder->depth == MAX_NESTING) {
        return node_error(node, error, "nested deeper than the limit of %d", MAX_NESTING);
    }
    if (!attach(builder, node, error)) {
        return false;
    }
    builder->open[builder->depth++] = (NamedNode){name_of(anchor), node, builder->values++};
    return true;
}

static bool is_merge_key(const Node *key) { return !key->quoted && strcmp(key->text, "<<") == 0; }

static bool merge_from(Node *map, const Node *from, const Node *key, Error *error) {
    if (from->kind != NODE_MAP) {
        return node_error(key, error, "<< takes a map, or a list of maps");
    }
    if ((map->count + from->count) / 2 > MOST_MERGED_KEYS) {
        return node_error(key, error, "more than the limit of %d keys in a merge",
                          MOST_MERGED_KEYS);
    }
    Node before = *map; // a key that `from` repeats stays repeated, for the decoder to refuse
    for (size_t i = 0; i < from->count; i += 2) {
        before.items = map->items;
        if (!node_get(&before, from->items[i]->text)) {
            node_append(map, from->items[i]);
            node_append(map, from->items[i + 1]);
        }
    }
    return true;
}

// `<<: *other` gives a map the keys that it lacks. In a list of others, the earlier wins.
static bool resolve_merges(Node *map, Error *error) {
    const Node *key = NULL;
    const Node *value = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < map->count; i += 2) {
        if (!is_merge_key(map->items[i])) {
            map->items[kept++] = map->items[i];
            map->items[kept++] = map->items[i + 1];
        } else if (key) {
            return node_error(map->items[i], error, "<< is given twice; write <<: [*a, *b]");
        } else {
            key = map->items[i];
            value = map->items[i + 1];
        }
    }
    map->count = kept;
    if (!key || value->kind != NODE_LIST) {
        return !key || merge_from(map, value, key, error);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < value->count; i++) {
        ok = merge_from(map, value->items[i], key, error);
    }
    return ok;
}

static bool on_event(Builder *builder, const yaml_event_t *event, Error *error) {
    Node place = {.source = builder->source, .line = event->start_mark.line + 1};
    if (builder->values > MAX_VALUES) {
        return node_error(&place, error, "more than the limit of %d values, with aliases expanded",
                          MAX_VALUES);
    }
    if (builder->references > MAX_ALIASES) {
        return node_error(&place, error, "more than the limit of %d anchors and aliases",
                          MAX_ALIASES);
    }
    switch (event->type) {
    case YAML_ALIAS_EVENT:
        return on_alias(builder, (const char *)event->data.alias.anchor, &place, error);
    case YAML_SCALAR_EVENT:
        return on_scalar(builder, event, place.line, error);
    case YAML_SEQUENCE_START_EVENT:
        return on_open(builder, NODE_LIST, event->data.sequence_start.anchor, place.line, error);
    case YAML_MAPPING_START_EVENT:
        return on_open(builder, NODE_MAP, event->data.mapping_start.anchor, place.line, error);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT: {
        NamedNode closed = builder->open[--builder->depth];
        assert(closed.node); // libyaml ends only what it began
        closed.weight = builder->values - closed.weight;
        remember(builder, closed);
        return closed.node->kind != NODE_MAP || resolve_merges(closed.node, error);
    }
    default:
        return true;
    }
}

static bool syntax_error(const yaml_parser_t *parser, const Text *text, Error *error) {
    size_t line = parser->problem_mark.line + 1;
    if (parser->error == YAML_READER_ERROR) {
        for (size_t i = 0; i < parser->problem_offset && text->content[i]; i++) {
            line += text->content[i] == '\n';
        }
    }
    const char *problem = parser->problem ? parser->problem : "unreadable";
    bool at_tab = parser->error == YAML_SCANNER_ERROR && parser->buffer.pointer[0] == '\t';
    if (at_tab) {
        return bad_input(error, "%s:%zu: a tab; YAML is indented with spaces", text->name, line);
    }
    if (parser->context && parser->context_mark.line + 1 != line) {
        return bad_input(error, "%s:%zu: not valid YAML: %s, %s from line %zu", text->name, line,
                         problem, parser->context, parser->context_mark.line + 1);
    }
    return bad_input(error, "%s:%zu: not valid YAML: %s", text->name, line, problem);
}

// libyaml takes quadratic time over these, before it gives any event.
static bool has_few_directives(const Text *text, Error *error) {
    size_t count = 0;
    for (const char *at = text->content; (at = strstr(at, "%TAG")); at++) {
        if (++count > MOST_DIRECTIVES) {
            return bad_input(error, "%s: more than the limit of %d %%TAG directives", text->name,
                             MOST_DIRECTIVES);
        }
    }
    return true;
}

static bool parse(Document *document, const Text *text, Error *error) {
    *document = (Document){0};
    Builder builder = {.document = document, .source = text->name};
    yaml_parser_t parser;
    required(yaml_parser_initialize(&parser) ? &parser : NULL);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text->content,
                                 strlen(text->content));
    bool ok = has_few_directives(text, error);
    for (bool ended = false; ok && !ended;) {
        yaml_event_t event;
        if (!yaml_parser_parse(&parser, &event)) {
            ok = syntax_error(&parser, text, error);
            break;
        }
        ok = on_event(&builder, &event, error);
        ended = event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    while (builder.depth > 0) {
        free(builder.open[--builder.depth].name);
    }
    for (size_t i = 0; i < builder.anchor_count; i++) {
        free(builder.anchors[i].name);
    }
    free(builder.anchors);
    return ok;
}

bool document_from_yaml(Document *document, const Text *text, Error *error) {
    if (parse(document, text, error)) {
        return true;
    }
    Text mended = {.name = text->name, .content = text_escape_for_yaml(text->content)};
    bool ok = false;
    if (strcmp(mended.content, text->content) != 0) {
        document_free(document);
        ok = parse(document, &mended, error);
    }
    text_free(&mended);
    return ok;
}
