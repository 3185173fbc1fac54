#include "scheduler/scenario/source.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/formats.h"
#include "scheduler/scenario/keys.h"

#include <string.h>

const Override *source_override(const ScenarioSource *source, const char *key) {
    for (size_t i = source->override_count; i-- > 0;) {
        if (key_equal(source->overrides[i].key, key)) {
            return &source->overrides[i];
        }
    }
    return NULL;
}

// A list may be written with or without YAML's brackets.
static Node *value_of(Document *document, const KeyRow *key, const Override *given) {
    if (given->tree) {
        return given->tree;
    }
    Node *list = document_add(document, NODE_LIST, given->origin, 0);
    bool splits = key && key->list_marks && !(key->word && key_equal(given->value, key->word));
    char *text = splits ? copy_text(given->value) : NULL;
    for (char *rest = text; rest;) {
        char *item = strsep(&rest, key->list_marks);
        if (item[strspn(item, ", ")]) {
            node_append(list, document_scalar(document, item, given->origin, 0));
        }
    }
    free(text);
    return list->count ? list : document_scalar(document, given->value, given->origin, 0);
}

static bool read_file(const ScenarioSource *source, Document *document, Notes *notes,
                      Error *error) {
    Text text;
    const Override *named = source_override(source, "encoding");
    const char *encoding = named ? named->value : NULL;
    bool ok = source->text ? text_decode(source->path ? source->path : "the scenario", source->text,
                                         strlen(source->text), encoding, &text, error)
                           : text_load(source->path, encoding, &text, error);
    ok = ok && document_from_yaml(document, &text, error);
    bool positions =
        text.content && (ok ? document_is_positions(document) : text_is_positions(&text));
    text_free(&text);
    if (positions) {
        return bad_input(error,
                         "%s:1: these are positions, not a scenario; the file goes after --robots",
                         text.name);
    }
    if (!ok && text.guessed_line) {
        // In Shift JIS and its like, half of a character can pass for YAML's punctuation.
        Error cause = *error;
        return bad_input(error, "%s; line %zu is not UTF-8, so try --encoding", cause.message,
                         text.guessed_line);
    }
    if (!ok) {
        return false;
    }
    if (field_is_empty(document->root)) {
        return bad_input(error, "%s:1: the scenario is empty", text.name);
    }
    if (document->root->kind != NODE_MAP) {
        return node_error(
            document->root, error,
            "a scenario is lines of `key: value`; a file of positions goes after --robots");
    }
    if (text.guessed_line && node_get(document->root, "name")) {
        notes_add(notes,
                  "%s:%zu: not UTF-8, so read as Windows-1252; if that is wrong, use --encoding",
                  text.name, text.guessed_line);
    }
    return true;
}

bool source_document(const ScenarioSource *source, Document *document, Notes *notes, Error *error) {
    *document = (Document){0};
    if ((source->path || source->text) && !read_file(source, document, notes, error)) {
        return false;
    }
    for (size_t i = 0; i < source->override_count; i++) {
        const Override *given = &source->overrides[i];
        document_set(document, given->key,
                     value_of(document, key_named(key_table(), given->key), given));
    }
    return true;
}

bool source_load(const ScenarioSource *source, Scenario *scenario, Notes *notes, Error *error) {
    *scenario = (Scenario){0};
    Document document;
    bool ok = source_document(source, &document, notes, error) &&
              scenario_decode(document.root, source->options, scenario, notes, error);
    document_free(&document);
    return ok;
}
