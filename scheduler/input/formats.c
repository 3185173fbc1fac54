#include "scheduler/input/formats.h"

#include "common/memory.h"
#include "scheduler/input/columns.h"
#include "scheduler/input/crazyswarm.h"
#include "scheduler/input/tree.h"
#include "scheduler/input/tsplib.h"
#include "scheduler/input/tuple_list.h"

#include <string.h>

static const char *skip_space(const char *at) { return at + strspn(at, " \t\n"); }

// One line closes a value, and the next opens another with no comma between.
static bool is_json_lines(const char *content) {
    const char *start = skip_space(content);
    const char *end = strchrnul(start, '\n');
    if ((*start != '{' && *start != '[') || *skip_space(end) != *start) {
        return false;
    }
    json_t *first = end - start < 1 << 20
                        ? json_loadb(start, (size_t)(end - start), JSON_DECODE_INT_AS_REAL, NULL)
                        : NULL;
    bool whole = first != NULL;
    json_decref(first);
    return whole;
}

// As one list, with every value still on its line.
static char *join_json_lines(const char *content) {
    char *joined = allocate(2 * strlen(content) + 3, 1);
    char *out = joined;
    *out++ = '[';
    bool filled = false;
    for (const char *at = content; *at; at++) {
        if (*at == '\n' && filled) {
            *out++ = ',';
        }
        filled = *at != '\n' && (filled || (*at != ' ' && *at != '\t'));
        *out++ = *at;
    }
    *out = ']';
    return joined;
}

static bool load_tree(const Text *text, Document *document, Error *error) {
    if (!is_json_lines(text->content)) {
        return document_from_yaml(document, text, error);
    }
    Text list = {.name = text->name, .content = join_json_lines(text->content)};
    bool ok = document_from_yaml(document, &list, error);
    text_free(&list);
    return ok;
}

// Most text is YAML of some sort, but a table or a list of (x, y) has nothing nested in it.
static bool is_nested(const Node *root) {
    for (size_t i = 0; root && i < root->count; i++) {
        const Node *item = root->items[i];
        if (item->kind != NODE_SCALAR && (root->kind == NODE_MAP || item->count >= 2)) {
            return true;
        }
    }
    return false;
}

static bool opens_an_object(const char *content) {
    const char *at = content + strspn(content, " \t\n[");
    return *at == '{' && (*skip_space(at + 1) == '"' || *skip_space(at + 1) == '\'');
}

static bool is_crazyswarm(const char *content) {
    return strcasestr(content, "initialPosition:") || strcasestr(content, "initial_position:");
}

static bool parse_lines(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                        Error *error) {
    if (is_x_and_y(options->columns) && is_tuple_list(text) && !table_has_header(text, options)) {
        return tuple_list_parse(text, options->decimal, positions, notes, error);
    }
    return table_parse(text, options, positions, notes, error);
}

bool positions_parse(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                     Error *error) {
    *positions = (Positions){.ignores_z = options->columns != NULL};
    const char *content = text->content;
    if (strcasestr(content, "NODE_COORD_SECTION") || strcasestr(content, "EDGE_WEIGHT_SECTION")) {
        return tsplib_parse(text, positions, notes, error);
    }
    Document document = {0};
    bool ok = strpbrk(content, ":[{") && load_tree(text, &document, error);
    if (is_crazyswarm(content)) {
        ok = ok && crazyswarm_read(document.root, text->name, positions, notes, error);
    } else if (opens_an_object(content) || (ok && is_nested(document.root))) {
        ok = ok && tree_read(document.root, options, positions, notes, error);
    } else {
        document_free(&document);
        ok = parse_lines(text, options, positions, notes, error);
    }
    document_free(&document);
    return ok;
}

bool document_is_positions(const Document *document) {
    return is_nested(document->root) && tree_is_positions(document->root);
}

bool text_is_positions(const Text *text) {
    Document document;
    Error ignored;
    bool found = load_tree(text, &document, &ignored) && document_is_positions(&document);
    document_free(&document);
    return found;
}
