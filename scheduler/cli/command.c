// argp does the parsing and lays out the help.
#include "scheduler/cli/command.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/net/interrupt.h"

#include <argp.h>
#include <errno.h>
#include <string.h>

enum { FIRST_KEY = 256, MOST_OPTIONS = 160 };

typedef struct {
    const Command *command;
    Arguments *arguments;
    const Flag *flags[MOST_OPTIONS];
} Parse;

static bool may_lack_value(const Flag *flag) {
    return flag->value && strcmp(flag->value, SWITCH_OR_VALUE) == 0;
}

// argp wants an optional value after '='. People write it after a space too.
static char *take_switch_value(struct argp_state *state) {
    char *word = state->next < state->argc ? state->argv[state->next] : NULL;
    char *first = word ? format_text("%.*s", (int)strcspn(word, ","), word) : NULL;
    bool value = false;
    bool taken = first && parse_switch(first, &value);
    free(first);
    state->next += taken;
    return taken ? word : NULL;
}

static error_t on_argument(int key, char *value, struct argp_state *state) {
    Parse *parse = state->input;
    Arguments *arguments = parse->arguments;
    if (key >= FIRST_KEY && key < FIRST_KEY + MOST_OPTIONS) {
        Document *flags = &arguments->flags;
        const char *name = parse->flags[key - FIRST_KEY]->name;
        if (!value && may_lack_value(parse->flags[key - FIRST_KEY])) {
            value = take_switch_value(state);
        }
        arguments_add(arguments, name, document_scalar(flags, value ? value : "true", name, 0));
    } else if (key == ARGP_KEY_ARG && arguments->word_count == parse->command->most_words) {
        argp_error(state, "unexpected argument '%s'", value);
    } else if (key == ARGP_KEY_ARG) {
        arguments->words = grow(arguments->words, arguments->word_count, sizeof value);
        arguments->words[arguments->word_count++] = value;
    } else if (key == ARGP_KEY_END && arguments->word_count < parse->command->fewest_words) {
        argp_error(state, "expected %s", parse->command->words);
    } else {
        return ARGP_ERR_UNKNOWN;
    }
    return 0;
}

// argp's way to give a flag a letter is to make that letter its key.
static error_t on_any(int key, char *value, struct argp_state *state) {
    const Parse *parse = state->input;
    for (int i = 0; key == 'o' && i < MOST_OPTIONS; i++) {
        key =
            parse->flags[i] && strcmp(parse->flags[i]->name, "--output") == 0 ? FIRST_KEY + i : key;
    }
    return on_argument(key, value, state);
}

static void warn(void *context, const char *text) {
    (void)context;
    log_line("warning: %s", text);
}

void arguments_parse(const Command *command, int argc, char **argv, Arguments *arguments) {
    *arguments = (Arguments){.decider.caller = TERMINAL_CALLER, .warn = warn};
    arguments->decider.caller.show_errors = log_quote;
    arguments->flags.root = document_add(&arguments->flags, NODE_MAP, "the command line", 0);
    Parse parse = {.command = command, .arguments = arguments};
    struct argp_option options[MOST_OPTIONS + 1] = {0};
    int count = 0;
    for (int group = 0; group < MOST_GROUPS && command->groups[group].flags; group++) {
        options[count++] =
            (struct argp_option){.doc = command->groups[group].title, .group = group + 1};
        for (const Flag *flag = command->groups[group].flags; flag->name; flag++, count++) {
            assert(count < MOST_OPTIONS);
            int key = strcmp(flag->name, "--output") == 0 ? 'o' : FIRST_KEY + count;
            options[count] =
                (struct argp_option){flag->name + 2, key,
                                     flag->value,    may_lack_value(flag) ? OPTION_ARG_OPTIONAL : 0,
                                     flag->help,     group + 1};
            parse.flags[count] = flag;
        }
    }
    char name[64];
    char about[4096];
    snprintf(name, sizeof name, "scheduler %s", command->name);
    snprintf(about, sizeof about, "%s.\v%s", command->summary,
             command->details ? command->details : "");
    char *program = program_invocation_short_name;
    char *given = argv[0];
    argv[0] = name;
    argp_err_exit_status = STATUS_BAD_INPUT;
    argp_parse(&(struct argp){options, on_any, command->words, .doc = about}, argc, argv, 0, NULL,
               &parse);
    argv[0] = given;
    program_invocation_short_name = program;
}
