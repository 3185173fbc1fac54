#include "robotd/options.h"

#include "common/bounds.h"
#include "common/log.h"
#include "common/number.h"
#include "common/wire/spawning.h"

#include <argp.h>
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum {
    CONNECT = 256,
    COUNT,
    GROUP,
    ALGORITHM,
    PROGRAM,
    PLUGIN,
    SHOW_STDERR,
    KEY,
    STAY,
    TIMEOUT,
    CHILD_OF,
    LOCAL,
    GUARD,
    FLAGS_END
};

static const struct argp_option FLAGS[] = {
    {"connect", CONNECT, "HOST:PORT", 0, "The scheduler (default " DEFAULT_ADDRESS ")", 0},
    {"count", COUNT, "K", 0, "Run K robots, each a process of its own (default 1)", 0},
    {"group", GROUP, "NAME", 0, "Take the robot numbers of this group of the scenario", 0},
    {"algorithm", ALGORITHM, "NAME", 0,
     "A built-in algorithm (default: the one that the scheduler names)", 0},
    {"program", PROGRAM, "COMMAND", 0,
     "A shell command that reads looks and prints moves, in place of an algorithm", 0},
    {"plugin", PLUGIN, "FILE.so", 0, "An algorithm written against conic_swarm.h", 0},
    {"show-stderr", SHOW_STDERR, NULL, 0, "Show all that the program writes to standard error", 0},
    {"key", KEY, "FILE", 0, "A robot key from `scheduler keygen`", 0},
    {"stay", STAY, NULL, 0, "When a run ends, wait for the next", 0},
    {"timeout", TIMEOUT, "SECONDS", 0, "Give up after this much silence (default 300)", 0},
    {"child-of", CHILD_OF, "PID", OPTION_HIDDEN, NULL, 0},
    {"local", LOCAL, "NAME", OPTION_HIDDEN, NULL, 0},
    {"guard", GUARD, "COMMAND", OPTION_HIDDEN, NULL, 0},
    {0},
};

static const char ABOUT[] =
    "One robot of a swarm: it answers each look with a move, and remembers nothing.\v"
    "Every flag has an environment variable, such as ROBOTD_CONNECT or ROBOTD_STAY=1; flags "
    "win.\n\n"
    "Exit status: 0 the run ended, 2 bad usage, 3 refused, no scheduler, or it made the run fail.";

// Values are checked only once all are known, so that a flag can override a bad variable.
typedef struct {
    const char *value[FLAGS_END - CONNECT];
    char source[FLAGS_END - CONNECT][32];
} Settings;

static void read_environment(Settings *settings) {
    for (const struct argp_option *flag = FLAGS; flag->doc; flag++) {
        char *name = settings->source[flag->key - CONNECT];
        snprintf(name, sizeof settings->source[0], "ROBOTD_%s", flag->name);
        for (char *at = name; *at; at++) {
            *at = (char)(*at == '-' ? '_' : toupper(*at));
        }
        const char *value = getenv(name);
        settings->value[flag->key - CONNECT] = value && value[0] ? value : NULL;
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): argp fixes the signature
static error_t read_flag(int key, char *value, struct argp_state *state) {
    if (key < CONNECT || key >= FLAGS_END) {
        return ARGP_ERR_UNKNOWN;
    }
    Settings *settings = state->input;
    settings->value[key - CONNECT] = value ? value : "1";
    snprintf(settings->source[key - CONNECT], sizeof settings->source[0], "--%s",
             FLAGS[key - CONNECT].name);
    return 0;
}

static bool parse_switch(const char *value, bool *on, Error *error) {
    static const char *const WORDS[] = {"0", "1", "no", "yes", "false", "true", NULL};
    for (size_t i = 0; WORDS[i]; i++) {
        if (strcasecmp(value, WORDS[i]) == 0) {
            *on = i % 2;
            return true;
        }
    }
    return bad_input(error, "expected 1 or 0, not '%s'", value);
}

static bool apply(int key, const char *value, Options *options, Error *error) {
    uint64_t whole = 0;
    bool is_whole = parse_whole(value, 1, INT_MAX, &whole);
    switch (key) {
    case CONNECT:
        return address_parse(value, false, &options->address, error);
    case COUNT:
        options->count = (size_t)whole;
        return (is_whole && whole <= MAX_ROBOTS) ||
               bad_input(error, "expected a number from 1 to %d, not '%s'", MAX_ROBOTS, value);
    case GROUP:
        options->group = label_from(value);
        return options->group.text[0] ||
               bad_input(error, "expected " LABEL_RULE ", not '%s'", value);
    case ALGORITHM:
        options->algorithm = algorithm_named(value);
        return options->algorithm || bad_input(error, "no algorithm is named '%s'", value);
    case PROGRAM:
        options->program = value;
        return value[0] || bad_input(error, "expected a command");
    case PLUGIN:
        return plugin_open(&options->plugin, value, error);
    case SHOW_STDERR:
        return parse_switch(value, &options->shows_errors, error);
    case LOCAL:
        snprintf(options->local.text, sizeof options->local.text, "%s", value);
        return true;
    case KEY:
        options->secure = true;
        return keys_load(value, ROLE_ROBOT, &options->keys, error);
    case STAY:
        return parse_switch(value, &options->stay, error);
    case TIMEOUT:
        return (parse_real(value, &options->timeout) && options->timeout > 0) ||
               bad_input(error, "expected seconds above 0, not '%s'", value);
    case CHILD_OF:
        options->scheduler = (pid_t)whole;
        return is_whole || bad_input(error, "expected a process id");
    default:
        options->command = value;
        return true;
    }
}

static bool is_flag(const Settings *settings, int key) {
    return settings->source[key - CONNECT][0] == '-';
}

// As ever a flag wins, and of variables the program, and then the plug-in.
static bool choose_algorithm(Settings *settings, Error *error) {
    static const int RIVALS[] = {ALGORITHM, PLUGIN, PROGRAM};
    int chosen = ALGORITHM;
    for (size_t i = 1; i < sizeof RIVALS / sizeof *RIVALS; i++) {
        int rival = RIVALS[i];
        if (is_flag(settings, chosen) && is_flag(settings, rival)) {
            return bad_input(error, "give %s or %s, not both", settings->source[chosen - CONNECT],
                             settings->source[rival - CONNECT]);
        }
        bool wins = settings->value[rival - CONNECT] && !is_flag(settings, chosen);
        settings->value[(wins ? chosen : rival) - CONNECT] = NULL;
        chosen = wins ? rival : chosen;
    }
    return true;
}

void options_parse(int argc, char **argv, Options *options) {
    Settings settings = {0};
    read_environment(&settings);
    argp_program_version = "robotd " PROJECT_VERSION;
    argp_err_exit_status = STATUS_BAD_INPUT;
    argp_parse(&(struct argp){FLAGS, read_flag, .doc = ABOUT}, argc, argv, 0, NULL, &settings);

    *options = (Options){.count = 1, .timeout = 300};
    const char *id = getenv(SPAWN_ID_VARIABLE);
    uint64_t whole = 0;
    options->process_id = id && parse_whole(id, 1, INT_MAX, &whole) ? (pid_t)whole : 0;
    Error error;
    address_parse(DEFAULT_ADDRESS, false, &options->address, &error);
    if (!choose_algorithm(&settings, &error)) {
        exit(error_report(&error));
    }
    for (int key = CONNECT; key < FLAGS_END; key++) {
        const char *value = settings.value[key - CONNECT];
        if (value && !apply(key, value, options, &error)) {
            error_prepend(&error, "%s", settings.source[key - CONNECT]);
            exit(error_report(&error));
        }
    }
}
