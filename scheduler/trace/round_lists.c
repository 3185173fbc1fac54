#include "scheduler/trace/round_lists.h"

// `flag` is the offset of a bool in a RobotState.
static bool mark_robots(const RoundLists *self, const char *key, size_t flag, Error *error) {
    World *world = self->world;
    json_t *list = json_object_get(self->record, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *item = json_array_get(list, i);
        size_t robot = (size_t)json_integer_value(item);
        if (!json_is_integer(item) || robot >= world->count) {
            return bad_input(error, "%s:%zu: %s names a robot that does not exist", self->path,
                             self->line, key);
        }
        *(bool *)((char *)&world->robots[robot] + flag) = true;
    }
    return true;
}

// Gives NAN for a null, and fails for anything but a point.
static bool read_point(const json_t *list, size_t index, Point *point) {
    const json_t *pair = json_array_get(list, index);
    const json_t *x = json_array_get(pair, 0);
    const json_t *y = json_array_get(pair, 1);
    *point = json_is_null(pair) ? (Point){NAN, NAN}
                                : (Point){json_number_value(x), json_number_value(y)};
    return json_is_null(pair) || (json_array_size(pair) == 2 && json_is_number(x) &&
                                  json_is_number(y) && fabs(point->x) + fabs(point->y) < 1e150);
}

static bool list_error(const RoundLists *self, const char *key, const char *items, Error *error) {
    return bad_input(error, "%s:%zu: %s must be a list of %zu %s", self->path, self->line, key,
                     self->world->count, items);
}

static bool read_places(const RoundLists *self, const char *key, bool shown, Error *error) {
    const json_t *list = json_object_get(self->record, key);
    bool ok = json_array_size(list) == self->world->count;
    for (size_t i = 0; ok && i < json_array_size(list); i++) {
        Point *point = shown ? &self->places[i].shown : &self->places[i].position;
        ok = read_point(list, i, point) && point_finite(*point);
    }
    return ok || list_error(self, key, "points", error);
}

static bool read_answers(const RoundLists *self, Error *error) {
    const World *world = self->world;
    const json_t *shown = json_object_get(self->record, "destinations");
    const json_t *relative = json_object_get(self->record, "relative_destinations");
    const json_t *lights = json_object_get(self->record, "chosen_lights");
    size_t colours = world->setup->model.colours;
    for (size_t i = 0; i < world->count; i++) {
        RecordedAnswer *answer = &self->answers[i];
        if (json_array_size(shown) != world->count || !read_point(shown, i, &answer->shown)) {
            return list_error(self, "destinations", "points", error);
        }
        answer->decision = go_to(point_equal(answer->shown, world->shown[i])
                                     ? world->positions[i]
                                     : point_sub(answer->shown, world->origin));
        if (!point_finite(answer->shown)) {
            continue;
        }
        if (relative &&
            !(read_point(relative, i, &answer->decision.to) && point_finite(answer->decision.to))) {
            return list_error(self, "relative_destinations", "points", error);
        }
        const json_t *light = json_array_get(lights, i);
        if (colours && !(json_is_integer(light) && (size_t)json_integer_value(light) < colours)) {
            return list_error(self, "chosen_lights", "colours", error);
        }
        answer->decision.light = colours ? (int32_t)json_integer_value(light) : SAME_LIGHT;
    }
    return true;
}

bool round_lists_read(const RoundLists *self, Error *error) {
    bool relative = !point_equal(self->world->origin, (Point){0, 0});
    return mark_robots(self, "lost", offsetof(RobotState, lost), error) &&
           mark_robots(self, "waited_for", offsetof(RobotState, waited_for), error) &&
           mark_robots(self, "kept_apart", offsetof(RobotState, kept_apart), error) &&
           read_places(self, "positions", true, error) &&
           read_places(self, relative ? "relative" : "positions", false, error) &&
           read_answers(self, error);
}
