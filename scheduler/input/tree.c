#include "scheduler/input/tree.h"

#include "common/memory.h"
#include "scheduler/input/column_name.h"
#include "scheduler/input/columns.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/geojson.h"
#include "scheduler/input/tree_sheet.h"

#include <stdio.h>
#include <string.h>

static const char *const LIST_KEYS[] = {"robots",    "positions", "points",      "drones",
                                        "agents",    "nodes",     "coordinates", "coords",
                                        "locations", "data",      "poses"};

static bool is_list_key(const char *key) {
    for (size_t i = 0; i < LENGTH_OF(LIST_KEYS); i++) {
        if (key_equal(key, LIST_KEYS[i])) {
            return true;
        }
    }
    return false;
}

static bool holds_nested(const Node *node) {
    for (size_t i = 0; i < node->count; i++) {
        if (node->items[i]->kind != NODE_SCALAR) {
            return true;
        }
    }
    return false;
}

// {"x": [...], "y": [...]}, or with pandas' maps from index to value in place of the lists.
static bool is_map_of_columns(const Node *map, const char *choice) {
    bool has[COLUMN_ROLES] = {false};
    size_t length = choice ? strcspn(choice, ",") : 0;
    for (size_t i = 0; map->kind == NODE_MAP && i < map->count; i += 2) {
        const char *key = map->items[i]->text;
        if (map->items[i + 1]->kind != NODE_SCALAR && !holds_nested(map->items[i + 1])) {
            has[column_name(key).role] = true;
            if (choice && choice[length] && strlen(key) == length &&
                !strncmp(key, choice, length)) {
                return true;
            }
        }
    }
    return has[COLUMN_X] && has[COLUMN_Y];
}

// pandas' "split" form.
static bool is_columns_and_data(const Node *map) {
    const Node *columns = node_get(map, "columns");
    const Node *data = node_get(map, "data");
    return columns && data && columns->kind == NODE_LIST && data->kind == NODE_LIST;
}

// Whether a value is several robots, rather than one, or something else.
static bool holds_robots(const Node *node) {
    size_t stride = node->kind == NODE_MAP ? 2 : 1;
    for (size_t i = stride - 1; i < node->count; i += stride) {
        if (node->items[i]->kind == NODE_SCALAR) {
            return is_geojson(node) || (node->kind == NODE_LIST && holds_nested(node));
        }
    }
    return node->count > 0;
}

// {"a": [1, 2], "b": [3, 4]} or {"a": {"x": 1, "y": 2}, ...}
static bool is_map_of_robots(const Node *map) {
    for (size_t i = 1; i < map->count; i += 2) {
        const Node *value = map->items[i];
        if (value->kind == NODE_SCALAR || value->kind != map->items[1]->kind ||
            (value->kind == NODE_LIST && holds_nested(value))) {
            return false;
        }
    }
    return map->count > 2;
}

static void note_other_keys(const Node *map, const Node *taken, Notes *notes) {
    char others[200] = "";
    const char *key = "";
    for (size_t i = 0; i < map->count; i += 2) {
        size_t used = strlen(others);
        if (map->items[i + 1] == taken) {
            key = map->items[i]->text;
        } else {
            snprintf(others + used, sizeof others - used, "%s'%.40s'", used ? ", " : "",
                     map->items[i]->text);
        }
    }
    if (others[0]) {
        notes_add(notes, "%s:%zu: the robots are taken from '%.40s'; passed over: %s", map->source,
                  taken->line, key, others);
    }
}

// How many of a map's values may be the robots, and the first two of their keys.
static size_t find_lists(const Node *map, bool by_name, size_t keys[2]) {
    size_t count = 0;
    for (size_t i = 0; i < map->count; i += 2) {
        const Node *value = map->items[i + 1];
        if (by_name ? is_list_key(map->items[i]->text) && value->kind != NODE_SCALAR
                    : holds_robots(value) || value->kind == NODE_MAP) {
            keys[count > 0] = i;
            count++;
        }
    }
    return count;
}

static bool is_trace(const Node *root) {
    const Node *first = root->kind == NODE_LIST && root->count > 0 ? root->items[0] : root;
    const Node *type = node_get(first, "type");
    return type && type->text && strcmp(type->text, "start") == 0 && node_get(first, "format");
}

// Steps from a map to the value that holds the robots, or leaves `*inner` NULL if the map does.
static bool find_inner(const Node *map, TableOptions *options, const Node **inner, Error *error) {
    *inner = options->columns ? node_get(map, options->columns) : NULL;
    if (*inner) {
        options->columns = NULL; // it named the list, and so is used up
        return true;
    }
    size_t keys[2] = {0, 0};
    size_t count = find_lists(map, true, keys);
    if (is_geojson(map) || is_columns_and_data(map) ||
        (count == 0 && (is_map_of_columns(map, options->columns) || is_map_of_robots(map)))) {
        return true;
    }
    count = count ? count : find_lists(map, false, keys);
    if (count == 0) {
        return node_error(map, error, "no list of robots; each needs an x and a y");
    }
    *inner = map->items[keys[0] + 1];
    return count == 1 || node_error(map->items[keys[1]], error,
                                    "both '%.40s' and '%.40s' may hold the robots; choose with "
                                    "--columns KEY, unless each is one robot's path",
                                    map->items[keys[0]]->text, map->items[keys[1]]->text);
}

static bool to_sheet(const Node *node, TableOptions *options, Sheet *sheet, Notes *notes,
                     Error *error) {
    if (is_columns_and_data(node)) {
        options->top_row = TOP_ROW_HEADER;
        return sheet_from_rows(node_get(node, "columns"), node_get(node, "data"), sheet, error);
    }
    if (is_map_of_columns(node, options->columns)) {
        options->top_row = TOP_ROW_HEADER;
        return sheet_from_columns(node, sheet, error);
    }
    const Node *first = node->items[node->kind == NODE_MAP];
    size_t keys[2] = {0, 0};
    if (first->kind == NODE_MAP && find_lists(first, true, keys) > 0 &&
        holds_robots(first->items[keys[0] + 1])) {
        return node_error(first, error,
                          "each item has a list of '%.40s', as in a log of several instants; keep "
                          "only one",
                          first->items[keys[0]]->text);
    }
    if (first->kind == NODE_MAP) {
        options->top_row = TOP_ROW_HEADER;
        return sheet_from_records(node, sheet, error);
    }
    bool ok = sheet_from_rows(NULL, node, sheet, error);
    if (ok && node->kind == NODE_LIST && node->count == 2 && first->count > 3 &&
        first->count == node->items[1]->count && !options->columns && !options->transposed &&
        first->items[0]->kind == NODE_SCALAR) {
        notes_add(notes, "%s:%zu: x is taken from the first list and y from the second",
                  node->source, node->line);
        sheet_transpose(sheet);
    }
    options->top_row = ok && sheet->rows[0].numerals == 0 && first->count > 0 &&
                               first->items[0]->quoted && sheet->rows[0].count > 1
                           ? TOP_ROW_HEADER
                           : TOP_ROW_DATA;
    return ok;
}

bool tree_read(const Node *root, const TableOptions *options, Positions *positions, Notes *notes,
               Error *error) {
    if (is_trace(root)) {
        return node_error(
            root, error, "this is a trace, not positions; `scheduler render` can make a CSV of it");
    }
    TableOptions chosen = *options;
    const Node *node = root;
    for (const Node *inner = node; inner && node->kind == NODE_MAP;) {
        if (!field_unique_keys(node, error) || !find_inner(node, &chosen, &inner, error)) {
            return false;
        }
        if (inner) {
            note_other_keys(node, inner, notes);
            node = inner;
        }
    }
    if (node->count == 0) {
        return node_error(node, error, "no positions; each robot needs an x and a y");
    }
    if (is_geojson(node->kind == NODE_LIST ? node->items[0] : node)) {
        return is_x_and_y(chosen.columns)
                   ? geojson_read(node, chosen.instant, positions, notes, error)
                   : node_error(node, error, "for GeoJSON, --columns can only be X,Y");
    }
    Sheet sheet = {.name = root->source, .delimiter = '\t'};
    bool ok = to_sheet(node, &chosen, &sheet, notes, error) &&
              table_read(&sheet, &chosen, positions, notes, error);
    sheet_free(&sheet);
    return ok;
}

bool tree_is_positions(const Node *root) {
    const Node *robots = node_get(root, "robots");
    size_t keys[2];
    if (robots && robots->kind == NODE_LIST) {
        const Node *first = robots->count > 0 ? robots->items[0] : robots;
        return first->kind == NODE_MAP && !(first->count == 4 && node_get(first, "x"));
    }
    if (robots || is_trace(root)) {
        return robots && robots->kind == NODE_MAP && holds_nested(robots);
    }
    return root->kind == NODE_LIST || is_geojson(root) || is_map_of_columns(root, NULL) ||
           node_get(root, "crazyflies") || find_lists(root, true, keys) > 0;
}
