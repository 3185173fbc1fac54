#include "scheduler/job/arguments.h"

#include "common/memory.h"

#include <string.h>

void arguments_add(Arguments *arguments, const char *name, Node *value) {
    Document *flags = &arguments->flags;
    flags->root = flags->root ? flags->root : document_add(flags, NODE_MAP, "the flags", 0);
    node_append(flags->root, document_scalar(flags, name, name, 0));
    node_append(flags->root, value);
}

void arguments_warn(const Arguments *arguments, const Notes *notes) {
    for (size_t i = 0; i < notes->count; i++) {
        arguments->warn(arguments->decider.caller.context, notes->lines[i]);
    }
}

void arguments_free(Arguments *arguments) {
    document_free(&arguments->flags);
    free(arguments->words);
    plugin_close(&arguments->plugin);
}

Node *flag_node(const Arguments *arguments, const char *name) {
    const Node *map = arguments->flags.root;
    for (size_t i = map ? map->count : 0; i > 0; i -= 2) {
        if (strcmp(map->items[i - 2]->text, name) == 0) {
            return map->items[i - 1];
        }
    }
    return NULL;
}

const char *flag_text(const Arguments *arguments, const char *name) {
    const Node *node = flag_node(arguments, name);
    return node ? node->text : NULL;
}

const char **flag_texts(const Arguments *arguments, const char *name, size_t *count) {
    const Node *map = arguments->flags.root;
    const char **texts = allocate(map ? map->count : 0, sizeof *texts);
    *count = 0;
    for (size_t i = 0; map && i < map->count; i += 2) {
        if (strcmp(map->items[i]->text, name) == 0) {
            texts[(*count)++] = map->items[i + 1]->text;
        }
    }
    return texts;
}
