// scheduler manual: the man page, from the same tables as --help, so that it cannot go stale.
#include "scheduler/cli/command.h"

static void print_roff(const char *text) {
    for (; *text; text++) {
        if (text[0] == '\n' && text[1] == '\n') {
            fputs("\n.PP", stdout);
        } else if (*text == '-' || *text == '\\') {
            fputs(*text == '-' ? "\\-" : "\\e", stdout);
        } else {
            putchar(*text);
        }
    }
}

static void print_line(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    print_roff(text);
    fputs(after, stdout);
}

static void print_command(const Command *command) {
    printf(".SH \"scheduler %s %s\"\n", command->name, command->words ? command->words : "");
    print_line("", command->summary, ".\n");
    if (command->details) {
        print_line(".PP\n", command->details, "\n");
    }
    for (size_t i = 0; i < MOST_GROUPS && command->groups[i].flags; i++) {
        print_line(".SS ", command->groups[i].title, "\n");
        for (const Flag *flag = command->groups[i].flags; flag->name; flag++) {
            print_line(".TP\n\\fB", flag->name, "\\fR");
            print_line(" \\fI", flag->value ? flag->value : "", "\\fR\n");
            print_line("\\&", flag->help, "\n");
        }
    }
}

static int manual_command(Arguments *arguments) {
    (void)arguments;
    puts(".TH SCHEDULER 1 \"\" \"Conic Swarm " PROJECT_VERSION "\"\n"
         ".SH NAME\nscheduler \\- run swarms of robots that form a conic through their crashed "
         "members\n"
         ".SH SYNOPSIS\n.B scheduler\n.I COMMAND\n[\\fIOPTION\\fR...]");
    for (const Command *const *command = COMMANDS; *command; command++) {
        print_command(*command);
    }
    puts(".SH SEE ALSO\n.BR robotd (1),\nand the manual in\n.IR /usr/share/doc/conic\\-swarm .");
    return STATUS_OK;
}

const Command MANUAL_COMMAND = {
    .name = "manual", .summary = "Print the man page, for `man -l -`", .run = manual_command};
