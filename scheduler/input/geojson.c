#include "scheduler/input/geojson.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/instants.h"
#include "scheduler/input/tree_sheet.h"

static bool has_type(const Node *node, const char *name) {
    const Node *type = node_get(node, "type");
    return type && type->text && key_equal(type->text, name);
}

bool is_geojson(const Node *node) {
    return has_type(node, "FeatureCollection") || has_type(node, "Feature") ||
           has_type(node, "GeometryCollection") ||
           (node_get(node, "coordinates") &&
            (has_type(node, "Point") || has_type(node, "MultiPoint") ||
             has_type(node, "LineString") || has_type(node, "MultiLineString") ||
             has_type(node, "Polygon") || has_type(node, "MultiPolygon")));
}

static bool read_crashed(const Node *properties, bool *crashed, Positions *positions,
                         Error *error) {
    for (size_t i = 0; properties && properties->kind == NODE_MAP && i < properties->count;
         i += 2) {
        ColumnName name = column_name(properties->items[i]->text);
        const Node *value = properties->items[i + 1];
        if (name.role == COLUMN_CRASHED && name.fit >= FIT_CLEAR) {
            positions->says_who_crashed = true;
            return field_is_empty(value) || field_switch(value, "crashed", crashed, error);
        }
    }
    return true;
}

static bool read_point(const Node *node, bool crashed, Positions *positions, Error *error) {
    Position position = {.crashed = crashed};
    return field_point_and_z(node, "a point", &position.point, &position.z, error) &&
           positions_add(positions, node->source, node->line, position, error);
}

static const Node *content_of(const Node *object) {
    if (has_type(object, "FeatureCollection")) {
        return node_get(object, "features");
    }
    if (has_type(object, "GeometryCollection")) {
        return node_get(object, "geometries");
    }
    return node_get(object, has_type(object, "Feature") ? "geometry" : "coordinates");
}

// NOLINTNEXTLINE(misc-no-recursion): a document's depth is bounded
static bool read_object(const Node *node, bool crashed, Positions *positions, Error *error) {
    bool ok = field_unique_keys(node, error);
    if (node->kind == NODE_LIST) {
        for (size_t i = 0; ok && i < node->count; i++) {
            ok = read_object(node->items[i], crashed, positions, error);
        }
        return ok;
    }
    const Node *content = content_of(node);
    if (!ok) {
        return false;
    }
    if (!is_geojson(node) || !content || content->kind == NODE_SCALAR) {
        return node_error(node, error, "this has no Point or MultiPoint, so it is no robot");
    }
    if (has_type(node, "Point")) {
        return read_point(content, crashed, positions, error);
    }
    if (has_type(node, "MultiPoint")) {
        for (size_t i = 0; ok && i < content->count; i++) {
            ok = read_point(content->items[i], crashed, positions, error);
        }
        return ok;
    }
    if (content == node_get(node, "coordinates")) {
        return node_error(node, error, "a %.40s is no robot; only Point and MultiPoint are read",
                          node_get(node, "type")->text);
    }
    return read_crashed(node_get(node, "properties"), &crashed, positions, error) &&
           read_object(content, crashed, positions, error);
}

static bool is_unplaced(const Node *feature) {
    const Node *geometry = node_get(feature, "geometry");
    const Node *place = has_type(geometry, "Point") ? content_of(geometry) : NULL;
    return has_type(feature, "Feature") &&
           (field_is_empty(geometry) || (place && place->kind == NODE_LIST && !place->count));
}

// The features' properties may make them a log, as a table's columns may. Row i + 1 is feature i.
static bool settle_instant(const Node *features, const char *instant, Sheet *sheet, Notes *notes,
                           Error *error) {
    Node none = {.kind = NODE_MAP};
    Node records = {.kind = NODE_LIST};
    for (size_t i = 0; i < features->count; i++) {
        Node *properties = node_get(features->items[i], "properties");
        node_append(&records, properties && properties->kind == NODE_MAP ? properties : &none);
    }
    Error ignored;
    bool tabular = records.count > 0 && sheet_from_records(&records, sheet, &ignored);
    free(records.items);
    if (!tabular) {
        sheet_free(sheet);
        return true;
    }
    Columns columns = {.header = {.row = sheet->rows, .first_row = 1, .width = sheet->rows->count},
                       .of = {NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN}};
    return instants_settle(sheet, &columns, instant, notes, error);
}

bool geojson_read(const Node *node, const char *instant, Positions *positions, Notes *notes,
                  Error *error) {
    const Node *content = has_type(node, "FeatureCollection") ? content_of(node) : NULL;
    const Node *features = content ? content : node;
    if (features->kind != NODE_LIST) {
        return read_object(node, false, positions, error);
    }
    Sheet sheet = {.name = node->source};
    bool ok =
        field_unique_keys(node, error) && settle_instant(features, instant, &sheet, notes, error);
    for (size_t i = 0; ok && i < features->count; i++) {
        const Node *feature = features->items[i];
        if (is_unplaced(feature) && features->count > 1) {
            notes_add(notes, "%s:%zu: feature %zu has no place, so it is left out", feature->source,
                      feature->line, i + 1);
        } else if (!sheet.count || !sheet.rows[i + 1].comment) {
            ok = read_object(feature, false, positions, error);
        }
    }
    sheet_free(&sheet);
    return ok;
}
