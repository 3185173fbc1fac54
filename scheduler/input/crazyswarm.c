#include "scheduler/input/crazyswarm.h"

#include "scheduler/input/fields.h"

static bool read_drone(const Node *drone, Positions *positions, Notes *notes, Error *error) {
    bool enabled = true;
    if (!field_unique_keys(drone, error) ||
        !field_switch(node_get(drone, "enabled"), "enabled", &enabled, error)) {
        return false;
    }
    if (!enabled) {
        notes_add(notes, "%s:%zu: this drone is not enabled, so it is left out", drone->source,
                  drone->line);
        return true;
    }
    const Node *place = node_get(drone, "initialPosition");
    place = place ? place : node_get(drone, "initial_position");
    if (!place) {
        return node_error(drone, error, "a drone needs initialPosition: [x, y, z]");
    }
    Position position = {0};
    return field_point_and_z(place, "a drone's position", &position.point, &position.z, error) &&
           positions_add(positions, place->source, place->line, position, error);
}

bool crazyswarm_read(const Node *root, const char *source, Positions *positions, Notes *notes,
                     Error *error) {
    const Node *drones = node_get(root, "crazyflies");
    drones = drones ? drones : node_get(root, "robots");
    if (!drones) {
        return bad_input(error, "%s:1: expected a `crazyflies:` list or a `robots:` map", source);
    }
    bool ok = field_unique_keys(root, error) && field_unique_keys(drones, error);
    size_t stride = drones->kind == NODE_MAP ? 2 : 1;
    for (size_t i = stride - 1; ok && i < drones->count; i += stride) {
        ok = read_drone(drones->items[i], positions, notes, error);
    }
    return ok;
}
