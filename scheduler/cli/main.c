// scheduler: the table of subcommands.
#include "common/log.h"
#include "scheduler/cli/command.h"
#include "scheduler/input/fields.h"
#include "scheduler/job/decider_flags.h"
#include "scheduler/job/judge_flags.h"
#include "scheduler/output/output.h"

#include <argp.h>
#include <errno.h>
#include <signal.h>
#include <string.h>

extern const Command RUN_COMMAND, TEST_COMMAND, CHECK_COMMAND, CTL_COMMAND, VIEW_COMMAND,
    SWEEP_COMMAND, SEARCH_COMMAND, MERGE_COMMAND, REPLAY_COMMAND, EXPLAIN_COMMAND, IDENTIFY_COMMAND,
    RENDER_COMMAND, KEYGEN_COMMAND, MANUAL_COMMAND;

const Command *const COMMANDS[] = {
    &RUN_COMMAND,      &TEST_COMMAND,   &CHECK_COMMAND,  &CTL_COMMAND,    &VIEW_COMMAND,
    &SWEEP_COMMAND,    &SEARCH_COMMAND, &MERGE_COMMAND,  &REPLAY_COMMAND, &EXPLAIN_COMMAND,
    &IDENTIFY_COMMAND, &RENDER_COMMAND, &KEYGEN_COMMAND, &MANUAL_COMMAND, NULL};

enum { COMMAND_SLOTS = sizeof COMMANDS / sizeof(Command *) };

static void print_usage(FILE *file) {
    fputs("Usage: scheduler COMMAND [OPTION...]\n"
          "Runs swarms of anonymous robots that form a conic through their crashed members.\n\n"
          "Commands:\n",
          file);
    for (const Command *const *command = COMMANDS; *command; command++) {
        fprintf(file, "  %-9s %s\n", (*command)->name, (*command)->summary);
    }
    fputs(
        "\n`scheduler COMMAND --help` lists its flags; `scheduler --version` gives the release.\n",
        file);
}

static int dispatch(int argc, char **argv) {
    const char *word = argv[0];
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        print_usage(stdout);
        return STATUS_OK;
    }
    if (strcmp(word, "--version") == 0 || strcmp(word, "-V") == 0) {
        puts(argp_program_version);
        return STATUS_OK;
    }
    const char *names[COMMAND_SLOTS] = {0};
    for (size_t i = 0; COMMANDS[i]; i++) {
        names[i] = COMMANDS[i]->name;
        if (strcmp(word, names[i]) == 0) {
            Arguments arguments;
            arguments_parse(COMMANDS[i], argc, argv, &arguments);
            Error error;
            int status = plugin_from(&arguments, &error) && judge_open(&arguments, &error)
                             ? COMMANDS[i]->run(&arguments)
                             : error_report(&error);
            judge_close(&arguments);
            arguments_free(&arguments);
            return status;
        }
    }
    const char *meant =
        word[0] == '-' || strchr(word, '.') ? "run" : nearest_name(word, NAMES(names));
    if (meant) {
        log_line("'%s' is not a command; did you mean '%s'? See `scheduler --help`.", word, meant);
    } else {
        log_line("'%s' is not a command; see `scheduler --help`", word);
    }
    return STATUS_BAD_INPUT;
}

int main(int argc, char **argv) {
    argp_program_version = "scheduler " PROJECT_VERSION;
    if (argc < 2) {
        print_usage(stderr);
        return STATUS_BAD_INPUT;
    }
    signal(SIGXFSZ, SIG_IGN); // so that a limit on a file's size is an error, as a full disk is
    int status = dispatch(argc - 1, argv + 1);
    // A reader that has seen enough, such as `head`, is no failure.
    if (!output_flush(stdout) && errno != EPIPE && status < STATUS_SIGNAL) {
        log_line("cannot write to standard output: %s", strerror(errno));
        return STATUS_BROKEN;
    }
    return status;
}
