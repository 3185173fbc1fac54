// Crazyswarm's crazyflies.yaml: a list under `crazyflies`, or in version 2 a map under `robots`.
#include "common/bounds.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/positions.h"

static bool read_drone(const Node *drone, Positions *positions, double *height, Error *error) {
    bool enabled = true;
    if (!field_switch(node_get(drone, "enabled"), "enabled", &enabled, error)) {
        return false;
    }
    if (!enabled) {
        return true;
    }
    const Node *place = node_get(drone, "initialPosition");
    place = place ? place : node_get(drone, "initial_position");
    if (!place || place->kind != NODE_LIST || place->count != 3) {
        return node_error(place ? place : drone, error, "a drone needs initialPosition: [x, y, z]");
    }
    double xyz[3] = {0};
    for (size_t i = 0; i < 3; i++) {
        if (!field_real(place->items[i], "a coordinate", -MAX_COORDINATE, MAX_COORDINATE, &xyz[i],
                        error)) {
            return false;
        }
    }
    *height = positions->count == 0 ? xyz[2] : *height;
    if (xyz[2] != *height) {
        return node_error(place, error, "z is %g here and %g before; robots must share a plane",
                          xyz[2], *height);
    }
    return positions_add(positions, place->source, place->line, (Point){xyz[0], xyz[1]}, false,
                         error);
}

bool crazyswarm_parse(const Text *text, Positions *positions, Error *error) {
    Document document;
    bool ok = document_from_yaml(&document, text, error);
    const Node *drones = ok ? node_get(document.root, "crazyflies") : NULL;
    drones = drones || !ok ? drones : node_get(document.root, "robots");
    if (ok && !drones) {
        ok = bad_input(error, "%s:1: expected a `crazyflies:` list or a `robots:` map", text->name);
    }
    size_t stride = ok && drones->kind == NODE_MAP ? 2 : 1;
    double height = 0;
    for (size_t i = stride - 1; ok && i < drones->count; i += stride) {
        ok = read_drone(drones->items[i], positions, &height, error);
    }
    document_free(&document);
    return ok;
}
