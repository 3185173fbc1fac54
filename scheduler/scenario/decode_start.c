#include "scheduler/scenario/decode_start.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/formats.h"
#include "scheduler/scenario/draw.h"

#include <string.h>

static const char *const DELIMITERS[] = {"comma", "semicolon", "tab", "space", "pipe", NULL};
static const char *const DECIMALS[] = {"point", "comma", NULL};

// By name, or as the character itself. `marks` has one for each name.
static bool decode_mark(const Node *node, const char *what, Names names, const char *marks,
                        char *mark, Error *error) {
    bool literal = node && node->text && strlen(node->text) == 1 && strchr(marks, node->text[0]);
    size_t index = literal ? strcspn(marks, node->text) : strlen(marks);
    bool ok = literal || field_choice(node, what, names, &index, error);
    *mark = marks[index];
    return ok;
}

static bool decode_text(const Node *node, const char *what, const char **text, Error *error) {
    *text = node ? node->text : NULL;
    return !node || *text || node_error(node, error, "%s must be text, not a list or map", what);
}

// A scenario names files relative to itself; a flag, relative to the working directory.
static char *path_from(const Node *node) {
    const char *slash = node->line ? strrchr(node->source, '/') : NULL;
    if (!slash || node->text[0] == '/' || strcmp(node->text, "-") == 0) {
        return copy_text(node->text);
    }
    return format_text("%.*s/%s", (int)(slash - node->source), node->source, node->text);
}

static bool load_file(const Node *root, const char *path, Spacing spacing, Positions *positions,
                      Notes *notes, Error *error) {
    TableOptions options = {0};
    const char *encoding = NULL;
    bool header = false;
    if (!field_switch(node_get(root, "header"), "header", &header, error) ||
        !decode_mark(node_get(root, "delimiter"), "delimiter", NAMES(DELIMITERS), ",;\t |",
                     &options.delimiter, error) ||
        !decode_mark(node_get(root, "decimal"), "decimal", NAMES(DECIMALS), ".,", &options.decimal,
                     error) ||
        !decode_text(node_get(root, "columns"), "columns", &options.columns, error) ||
        !decode_text(node_get(root, "instant"), "instant", &options.instant, error) ||
        !field_switch(node_get(root, "transposed"), "transposed", &options.transposed, error) ||
        !decode_text(node_get(root, "encoding"), "encoding", &encoding, error)) {
        return false;
    }
    if (node_get(root, "header")) {
        options.top_row = header ? TOP_ROW_HEADER : TOP_ROW_DATA;
    }
    Text text;
    if (!text_load(path, encoding, &text, error)) {
        Error cause = *error;
        return node_error(node_get(root, "robots"), error, "%s", cause.message);
    }
    bool ok = positions_parse(&text, &options, positions, notes, error) &&
              positions_check(positions, text.name, spacing, error);
    text_free(&text);
    return ok;
}

static bool decode_list(const Node *list, Spacing spacing, Positions *positions, Error *error) {
    for (size_t i = 0; i < list->count; i++) {
        const Node *item = list->items[i];
        Position position = {0};
        if (!field_point(item, "a position", &position.point, error) ||
            !positions_add(positions, item->source, item->line, position, error)) {
            return false;
        }
    }
    return positions_check(positions, list->source, spacing, error);
}

static void adopt(Positions *positions, Scenario *scenario) {
    scenario->setup.positions = positions->points;
    scenario->setup.count = positions->count;
    positions->points = NULL;
    if (positions->says_who_crashed) {
        RobotList *crashed = &scenario->setup.crashed;
        scenario->crashes = CRASHES_GIVEN;
        crashed->robots = allocate(positions->count, sizeof(size_t));
        for (size_t i = 0; i < positions->count; i++) {
            crashed->robots[crashed->count] = i;
            crashed->count += positions->crashed[i];
        }
    }
}

static bool decode_count(const Node *root, Scenario *scenario, Error *error) {
    size_t layout = 0;
    size_t faults = scenario->setup.faults ? scenario->setup.faults : USUAL_FAULTS;
    size_t spare = scenario->algorithm->needs.spare_robots;
    scenario->setup.count = faults + (spare > faults ? spare : faults + 1);
    if (!field_whole(node_get(root, "robots"), "robots", 1, MAX_ROBOTS, &scenario->setup.count,
                     error) ||
        !field_choice(node_get(root, "layout"), "layout", NAMES(LAYOUTS), &layout, error)) {
        return false;
    }
    scenario->layout = &LAYOUTS[layout];
    scenario->setup.positions = allocate(scenario->setup.count, sizeof(Point));
    return true;
}

bool start_decode(const Node *root, DecodeOptions options, Scenario *scenario, Notes *notes,
                  Error *error) {
    const Node *node = node_get(root, "robots");
    double number = 0;
    if (!node || (node->kind == NODE_SCALAR && parse_real(node->text, &number))) {
        return decode_count(root, scenario, error);
    }
    if (node->kind == NODE_MAP || field_is_empty(node) ||
        (node->kind == NODE_SCALAR && !options.reads_files)) {
        return node_error(node, error, "robots must be a count, a list of [x, y]%s",
                          options.reads_files ? " or a file" : "");
    }
    const Node *layout = node_get(root, "layout");
    if (layout) {
        char *place = node_place(layout);
        notes_add(notes, "%s: layout has no effect, because the positions are given", place);
        free(place);
    }
    if (options.sibling) {
        const Setup *read = &options.sibling->setup;
        scenario->setup.positions = copy_items(read->positions, read->count, sizeof(Point));
        scenario->setup.count = read->count;
        scenario->setup.crashed = robot_list_copy(&read->crashed);
        scenario->crashes = options.sibling->crashes;
        return true;
    }
    Positions positions = {0};
    Spacing apart = options.reads_files ? SPACING_BEYOND_ROUNDING : SPACING_DISTINCT;
    Spacing spacing = scenario->goal->starts_apart ? apart : SPACING_ANY;
    bool ok = false;
    if (node->kind == NODE_LIST) {
        ok = decode_list(node, spacing, &positions, error);
    } else {
        scenario->positions_file = path_from(node);
        ok = load_file(root, scenario->positions_file, spacing, &positions, notes, error);
    }
    if (ok) {
        adopt(&positions, scenario);
    }
    positions_free(&positions);
    return ok;
}
