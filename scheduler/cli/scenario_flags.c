#include "scheduler/cli/scenario_flags.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"

const Flag SCENARIO_FLAGS[] = {
    {"--robots", "N|FILE",
     "A random start of N robots, or a file of positions; - is standard input (default 2f + 1)"},
    {"--faults", "F",
     "The bound f that the robots are told, 1 to 5 (default: the most that n allows)"},
    {"--crashed", "0,3,5",
     "Who has crashed at the start; \"\" for nobody. Or how to draw f robots: convex (default) or "
     "any"},
    {"--seed", "S", "Decides random starts, frames and choices (default 1)"},
    {"--max-rounds", "R", "Give up after round R (default: 20 after the script's last step)"},
    {"--layout", "NAME", "Of a random start: uniform (default), clustered, mirrored, grid or ring"},
    {"--frames", "MODE", "Private frames: fresh each round (default), fixed or global"},
    {"--algorithm", "NAME", "What the robots run (default conic); `check --list` names them"},
    {"--goal", "GOAL",
     "What counts as success (default: the algorithm's); `check --list` names them"},
    {"--name", "TEXT", "A title for reports and pictures"},
    {NULL, NULL, NULL},
};

const Flag TABLE_FLAGS[] = {
    {"--columns", "X,Y[,CRASHED]", "By heading, or by number from 1"},
    {"--delimiter", "NAME", "comma, semicolon, tab, space or pipe"},
    {"--decimal", "NAME", "point or comma"},
    {"--encoding", "NAME", "Of the scenario too, such as CP1251 or UTF-16LE"},
    {NULL, NULL, NULL},
};

static const Flag *const GROUPS[] = {SCENARIO_FLAGS, TABLE_FLAGS};

const char *first_scenario_flag(const Arguments *arguments) {
    for (size_t i = 0; i < LENGTH_OF(GROUPS); i++) {
        for (const Flag *flag = GROUPS[i]; flag->name; flag++) {
            if (flag_given(arguments, flag->name)) {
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
    text_free(&text);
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
    if (document->root->kind != NODE_MAP || node_get(document->root, "crazyflies")) {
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
    if (path && !read_file(path, flag_text(arguments, "--encoding"), document, notes, error)) {
        return false;
    }
    for (size_t i = 0; i < LENGTH_OF(GROUPS); i++) {
        for (const Flag *flag = GROUPS[i]; flag->name; flag++) {
            if (flag_given(arguments, flag->name)) {
                document_set(document, flag->name + 2, flag_node(arguments, flag->name));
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
