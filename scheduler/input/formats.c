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

static bool is_xml(const char *content) {
    const char *at = skip_space(content);
    return at[0] == '<' && (at[1] == '?' || at[1] == '!' || strstr(at, "</") || strstr(at, "/>"));
}

// Makes a table of a printed array: what is in brackets stays, with a line for each row. NumPy
// brackets each row and wraps long ones; MATLAB parts them with ';' or the end of a line.
static void blank_brackets(char *content) {
    size_t depth = 0;
    for (char *at = content; *at; at++) {
        bool opens = strchr("([", *at) != NULL;
        bool closes = strchr(")]", *at) != NULL;
        if (*at == ';' || closes) {
            *at = '\n';
        } else if (opens || *at == ',' || (*at == '\n' ? depth > 1 : depth == 0)) {
            *at = ' ';
        }
        depth += opens;
        depth -= closes && depth > 0;
    }
}

static bool parse_lines(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                        Error *error) {
    bool printed = is_tuple_list(text) && !table_has_header(text, options);
    if (printed && options->transposed) {
        blank_brackets(text->content);
    } else if (printed && is_x_and_y(options->columns)) {
        return tuple_list_parse(text, options, positions, notes, error);
    }
    return table_parse(text, options, positions, notes, error);
}

// Of YAML documents, such as the messages of a ROS topic, blanks all but the first or the last.
static bool keep_document(Text *text, const char *instant, Error *error) {
    bool first = instant && key_equal(instant, "first");
    if (!first && !(instant && key_equal(instant, "last"))) {
        return bad_input(error,
                         "%s: several documents, such as messages at several instants; if each "
                         "holds all the robots, choose with --instant first or --instant last",
                         text->name);
    }
    char *kept = NULL;
    char *kept_end = NULL;
    for (char *at = text->content; *at && !(first && kept);) {
        char *end = strstr(at + 1, "\n---");
        end = end ? end : at + strlen(at);
        if (memchr(at, ':', (size_t)(end - at)) || memchr(at, '[', (size_t)(end - at))) {
            kept = at;
            kept_end = end;
        }
        at = end;
    }
    for (char *at = text->content; *at; at++) {
        *at = (char)(*at == '\n' || (at >= kept && at < kept_end) ? *at : ' ');
    }
    return true;
}

bool positions_parse(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                     Error *error) {
    *positions = (Positions){.ignores_z = options->columns != NULL};
    const char *content = text->content;
    if (strcasestr(content, "NODE_COORD_SECTION") || strcasestr(content, "EDGE_WEIGHT_SECTION")) {
        return tsplib_parse(text, positions, notes, error);
    }
    if (is_xml(content)) {
        return bad_input(error, "%s:1: this is XML, which is not read; save the positions as CSV",
                         text->name);
    }
    Document document = {0};
    bool ok = strpbrk(content, ":[{") && load_tree(text, &document, error);
    if (document.has_several && strstr(content, "\n---")) {
        document_free(&document);
        if (!keep_document(text, options->instant, error)) {
            return false;
        }
        ok = load_tree(text, &document, error);
    }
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
