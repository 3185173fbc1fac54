#include "scheduler/cli/scenario_flags.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/formats.h"
#include "scheduler/scenario/assumptions.h"

#include <string.h>

const Flag SCENARIO_FLAGS[] = {
    {"--robots", "N|FILE",
     "A random start of N robots, or a file of positions; - is standard input (default 2f + 1)"},
    {"--faults", "F",
     "The bound f that the robots are told: 1 to 5 for a conic, else from 0 (default: the most "
     "that n allows, up to 5)"},
    {"--crashed", "0,3,5",
     "Who has crashed at the start; \"\" for nobody. Or how to draw f robots: convex (default) or "
     "any"},
    {"--seed", "S", "Decides random starts, frames and choices (default 1)"},
    {"--max-rounds", "R",
     "Give up after round R (default in the paper's model: 20 after the script's last step, "
     "or 1000 for a --program)"},
    {"--layout", "NAME", "Of a random start: uniform (default), clustered, mirrored, grid or ring"},
    {"--frames", "MODE", "Private frames: fresh each round (default), fixed or global"},
    {"--algorithm", "NAME", "What the robots run (default conic); `check --list` names them"},
    {"--goal", "GOAL",
     "What counts as success (default: the algorithm's); `check --list` names them"},
    {"--program", "COMMAND",
     "In place of an algorithm: it reads a look a line, and prints a destination"},
    {"--epsilon", "X",
     "How close `converge` asks for, as a part of the start's extent (default 1e-6)"},
    {"--name", "TEXT", "A title for reports and pictures"},
    {NULL, NULL, NULL},
};

const Flag MODEL_FLAGS[] = {
    {"--schedule", "NAME", "fsync (default), ssync, sequential, lc-atomic, move-atomic or async"},
    {"--activation", "P", "The chance that a robot steps in a round (default 0.5)"},
    {"--max-idle", "R", "No robot goes longer without a step (default 4n)"},
    {"--turns", "[[0],[0,1]]", "Who steps in each round, in place of drawing them"},
    {"--repeat-from", "K", "Go on from the Kth turn for ever"},
    {"--delta", "D", "A move longer than this may be stopped after it (default: rigid)"},
    {"--stop", "WHERE", "With --delta: random (default), earliest or never"},
    {"--visibility", "V", "A robot sees only those within this distance (default: unlimited)"},
    {"--opaque", SWITCH_OR_VALUE, "A robot hides those exactly behind it"},
    {"--multiplicity", "KIND",
     "Robots in one place are listed each (strong, the default), at most twice (weak) or once "
     "(none)"},
    {"--lights", "K", "Each robot has a light of K colours"},
    {"--sees-lights", "WHOSE", "all (default), others or own"},
    {"--start-lights", "0,1|any", "A colour for each robot, or any (default: all 0)"},
    {NULL, NULL, NULL},
};

const Flag TABLE_FLAGS[] = {
    {"--columns", "X,Y[,CRASHED]", "By heading, or by number from 1"},
    {"--delimiter", "NAME", "comma, semicolon, tab, space or pipe"},
    {"--header", "yes|no", "Whether the first row names the columns"},
    {"--instant", "WHEN", "Of a log: first, last or a time; all takes every row as a robot"},
    {"--transposed", SWITCH_OR_VALUE, "Each column is a robot, as in a 2 by N array"},
    {"--decimal", "NAME", "point or comma"},
    {"--encoding", "NAME", "Of the scenario too, such as CP1251 or UTF-16LE"},
    {NULL, NULL, NULL},
};

static const Flag *const GROUPS[] = {SCENARIO_FLAGS, MODEL_FLAGS, TABLE_FLAGS};

// So that a file can never start a command.
static bool is_key(const Flag *flag) { return strcmp(flag->name, "--program") != 0; }

// Two flags take lists, with or without YAML's brackets.
static Node *value_of(Document *document, Node *flag) {
    bool turns = strcmp(flag->source, "--turns") == 0;
    if (!turns && (strcmp(flag->source, "--start-lights") != 0 || key_equal(flag->text, "any"))) {
        return flag;
    }
    Node *list = document_add(document, NODE_LIST, flag->source, 0);
    char *text = copy_text(flag->text);
    for (char *rest = text; rest;) {
        char *item = strsep(&rest, turns ? ";]" : ", []");
        if (item[strspn(item, ", ")]) {
            node_append(list, document_scalar(document, item, flag->source, 0));
        }
    }
    free(text);
    return list->count ? list : flag;
}

const char *first_scenario_flag(const Arguments *arguments) {
    for (size_t i = 0; i < LENGTH_OF(GROUPS); i++) {
        for (const Flag *flag = GROUPS[i]; flag->name; flag++) {
            if (flag_given(arguments, flag->name) && is_key(flag)) {
                return flag->name;
            }
        }
    }
    return NULL;
}

static bool read_file(const char *path, const char *encoding, Document *document, Notes *notes,
                      Error *error) {
    Text text;
    bool ok = text_load(path, encoding, &text, error) && document_from_yaml(document, &text, error);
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

bool scenario_document(const char *path, const Arguments *arguments, Document *document,
                       Notes *notes, Error *error) {
    *document = (Document){0};
    if (flag_given(arguments, "--program") && flag_given(arguments, "--algorithm")) {
        return bad_input(error, "give --program or --algorithm, not both");
    }
    if (path && !read_file(path, flag_text(arguments, "--encoding"), document, notes, error)) {
        return false;
    }
    for (size_t i = 0; i < LENGTH_OF(GROUPS); i++) {
        for (const Flag *flag = GROUPS[i]; flag->name; flag++) {
            if (flag_given(arguments, flag->name) && is_key(flag)) {
                document_set(document, flag->name + 2,
                             value_of(document, flag_node(arguments, flag->name)));
            }
        }
    }
    return true;
}

DecodeOptions decode_options_from(const Arguments *arguments) {
    return (DecodeOptions){.reads_files = true,
                           .has_program = flag_given(arguments, "--program"),
                           .has_outside_robots = flag_given(arguments, "--no-spawn") ||
                                                 flag_given(arguments, "--robot-command")};
}

bool scenario_load(const char *path, const Arguments *arguments, Scenario *scenario, Error *error) {
    *scenario = (Scenario){0};
    Document document;
    Notes notes = {0};
    bool ok =
        scenario_document(path, arguments, &document, &notes, error) &&
        scenario_decode(document.root, decode_options_from(arguments), scenario, &notes, error);
    if (ok) {
        notes_log(&notes);
    }
    notes_free(&notes);
    document_free(&document);
    return ok;
}

void warn_of_broken_assumptions(const Scenario *scenario) {
    Notes notes = {0};
    assumptions_broken(scenario, false, &notes);
    notes_log(&notes);
    notes_free(&notes);
}
