#include "scheduler/job/judge_flags.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/job/decider_flags.h"
#include "scheduler/run/judge_program.h"

#include <string.h>

static bool read_symmetries(const Node *node, unsigned *symmetries, Error *error) {
    char *text = node ? copy_text(node->text) : NULL;
    bool ok = true;
    for (char *rest = text; ok && rest;) {
        Node word = *node;
        size_t index = 0;
        word.text = strsep(&rest, ",");
        word.text += strspn(word.text, " ");
        bool is_all = key_equal(word.text, "all");
        ok = is_all || field_choice(&word, "unless it is all, each word", NAMES(SYMMETRY_NAMES),
                                    &index, error);
        *symmetries |= is_all ? BY_ANY : 1U << index;
    }
    free(text);
    return ok;
}

bool judge_open(Arguments *arguments, Error *error) {
    const char *command = flag_text(arguments, "--judge");
    const Node *symmetric = flag_node(arguments, "--symmetric");
    DeciderOptions options;
    if (!command) {
        return arguments->judge.present
                   ? read_symmetries(symmetric, &arguments->judge.symmetries, error)
                   : !symmetric || bad_input(error, "--symmetric needs --judge");
    }
    if (arguments->judge.present) {
        return bad_input(error, "give --judge or a function that judges, not both");
    }
    if (!command[strspn(command, " \t")]) {
        return bad_input(error, "--judge needs a command");
    }
    if (!decider_options_from(arguments, &options, error)) {
        return false;
    }
    arguments->judge = judge_program_new(command, options.timeout, &options.caller);
    return read_symmetries(symmetric, &arguments->judge.symmetries, error);
}

void judge_close(Arguments *arguments) {
    if (arguments->judge.finish) { // a callback has none, and is not ours
        judge_program_free(&arguments->judge);
    }
}
