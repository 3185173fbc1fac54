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

// `root` has the keys that say how to read it, or is NULL.
static bool load_file(const Node *root, const Node *named, const char *path, Spacing spacing,
                      Positions *positions, Notes *notes, Error *error) {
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
        return node_error(named, error, "%s", cause.message);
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

static bool decode_count(const Node *root, size_t usual, Scenario *scenario, Error *error) {
    size_t layout = 0;
    size_t faults = scenario->setup.faults ? scenario->setup.faults : USUAL_FAULTS;
    size_t spare = scenario->algorithm->needs.spare_robots;
    scenario->setup.count = usual ? usual : faults + (spare > faults ? spare : faults + 1);
    if (!field_whole(node_get(root, "robots"), "robots", 1, MAX_ROBOTS, &scenario->setup.count,
                     error) ||
        !field_choice(node_get(root, "layout"), "layout", NAMES(LAYOUTS), &layout, error)) {
        return false;
    }
    scenario->layout = &LAYOUTS[layout];
    scenario->setup.positions = allocate(scenario->setup.count, sizeof(Point));
    return true;
}

static bool is_count(const Node *node) {
    double number = 0;
    return !node || (node->kind == NODE_SCALAR && parse_real(node->text, &number));
}

// `usual` is how many there are by default, or 0 to go by f.
static bool decode_robots(const Node *root, size_t usual, DecodeOptions options, Scenario *scenario,
                          Notes *notes, Error *error) {
    const Node *node = node_get(root, "robots");
    if (is_count(node)) {
        return decode_count(root, usual, scenario, error);
    }
    if (node->kind == NODE_MAP || field_is_empty(node) ||
        (node->kind == NODE_SCALAR && !options.reads_files)) {
        return node_error(node, error, "robots must be a count%s",
                          options.reads_files ? ", a list of [x, y] or a file"
                                              : " or a list of [x, y]; no other file is read here");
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
        ok = load_file(root, node, scenario->positions_file, spacing, &positions, notes, error);
    }
    if (ok) {
        adopt(&positions, scenario);
    }
    positions_free(&positions);
    return ok;
}

// A flag or a field of the page gives a list as text.
static bool decode_typed_list(const Node *node, Positions *points, Error *error) {
    Text text;
    Document document = {0};
    bool ok = text_decode(node->source, node->text, strlen(node->text), NULL, &text, error) &&
              document_from_yaml(&document, &text, error) &&
              (document.root->kind == NODE_LIST ||
               node_error(node, error, "expected a list of [x, y]")) &&
              decode_list(document.root, SPACING_ANY, points, error);
    document_free(&document);
    text_free(&text);
    return ok;
}

static bool decode_points(const Node *root, const KeyRow *key, DecodeOptions options,
                          Scenario *scenario, Positions *points, Notes *notes, Error *error) {
    const Node *node = node_get(root, key->name);
    const Node *robots = node_get(root, "robots");
    bool is_typed = node && node->kind == NODE_SCALAR && node->text[0] == '[';
    if (!node || field_is_empty(node) || node->kind == NODE_MAP ||
        (node->kind == NODE_SCALAR && !is_typed && !options.reads_files)) {
        return node_error(node ? node : node_get(root, "goal"), error,
                          "the goal %s needs `%s`: a list of [x, y]%s", scenario->goal->name,
                          key->name, options.reads_files ? " or a file" : "");
    }
    if (node->kind == NODE_LIST || is_typed) {
        return is_typed ? decode_typed_list(node, points, error)
                        : decode_list(node, SPACING_ANY, points, error);
    }
    scenario->points_file = path_from(node);
    const Scenario *read = options.sibling;
    if (read && read->points_file && strcmp(read->points_file, scenario->points_file) == 0) {
        points->count = read->settings.point_count;
        points->points = copy_items(read->settings.points, points->count, sizeof(Point));
        return true;
    }
    // The keys for a table are about the robots' file, if there is one.
    return load_file(is_count(robots) || robots->kind == NODE_LIST ? root : NULL, node,
                     scenario->points_file, SPACING_ANY, points, notes, error);
}

static const KeyRow *points_key(const Goal *goal) {
    for (const KeyRow *key = goal->keys; key && key->name; key++) {
        if (key->kind == KEY_POINTS) {
            return key;
        }
    }
    return NULL;
}

bool start_check_points(const Node *root, const Scenario *scenario, Error *error) {
    const KeyRow *key = points_key(scenario->goal);
    size_t liars = scenario->setup.byzantine.count;
    size_t robots = scenario->setup.count - liars;
    return !key || scenario->settings.point_count == robots ||
           node_error(node_get(root, key->name), error,
                      "%s has %zu points, but there are %zu robots%s", key->name,
                      scenario->settings.point_count, robots,
                      liars ? " that are not Byzantine" : "");
}

bool start_decode(const Node *root, DecodeOptions options, Scenario *scenario, Notes *notes,
                  Error *error) {
    const KeyRow *key = points_key(scenario->goal);
    if (!key) {
        return decode_robots(root, 0, options, scenario, notes, error);
    }
    const Node *node = node_get(root, key->name);
    Positions points = {0};
    bool ok = decode_points(root, key, options, scenario, &points, notes, error) &&
              decode_robots(root, points.count, options, scenario, notes, error) &&
              (points_extent(points.points, points.count) > 0 ||
               node_error(node, error, "%s is all in one place; for that, give the goal gather-all",
                          key->name));
    scenario->settings.points = ok ? copy_items(points.points, points.count, sizeof(Point)) : NULL;
    scenario->settings.point_count = ok ? points.count : 0;
    positions_free(&points);
    return ok;
}
