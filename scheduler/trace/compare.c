#include "scheduler/trace/compare.h"

#include "common/geometry/point.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"

#include <float.h>
#include <string.h>

// Of the swarm's size. Maths libraries differ in last digits, and a fit magnifies that.
static const double SAME_PLACE = 1e-9;
// A thin conic's axes and foci are far less certain than its points.
static const double SAME_PARAMETER = 1e-5;

typedef struct {
    double absolute, relative;
} Leeway;

static bool is_one_of(const char *field, const char *const *fields) {
    while (*fields && strcmp(*fields, field) != 0) {
        fields++;
    }
    return *fields != NULL;
}

static bool same_number(double a, double b, Leeway leeway) {
    return fabs(a - b) <= leeway.absolute + leeway.relative * fabs(a);
}

// A tool that has rewritten the trace may have turned 4.0 into 4.
// NOLINTNEXTLINE(misc-no-recursion): as deep as our own records
static bool same_value(json_t *a, json_t *b, Leeway leeway) {
    if (json_is_number(a) && json_is_number(b)) {
        return same_number(json_number_value(a), json_number_value(b), leeway);
    }
    if (json_is_array(a) && json_is_array(b)) {
        bool same = json_array_size(a) == json_array_size(b);
        for (size_t i = 0; same && i < json_array_size(a); i++) {
            same = same_value(json_array_get(a, i), json_array_get(b, i), leeway);
        }
        return same;
    }
    if (json_is_object(a) && json_is_object(b)) {
        bool same = json_object_size(a) == json_object_size(b);
        for (void *at = json_object_iter(a); same && at; at = json_object_iter_next(a, at)) {
            same = same_value(json_object_iter_value(at),
                              json_object_get(b, json_object_iter_key(at)), leeway);
        }
        return same;
    }
    return json_equal(a, b);
}

// Either sign gives the same curve.
static bool same_equation(json_t *a, json_t *b) {
    double gaps[2] = {0, 0};
    for (size_t i = 0; i < json_array_size(a); i++) {
        double one = json_number_value(json_array_get(a, i));
        double other = json_number_value(json_array_get(b, i));
        gaps[0] = greater(gaps[0], fabs(one - other));
        gaps[1] = greater(gaps[1], fabs(one + other));
    }
    return json_array_size(a) == json_array_size(b) && lesser(gaps[0], gaps[1]) <= SAME_PARAMETER;
}

// Rounding chooses between the two foci, the two ways of an axis, and the points of a line.
static bool same_parameters(json_t *a, json_t *b, double size) {
    static const char *const LENGTHS[] = {"centre",       "radius",     "vertex",
                                          "latus_rectum", "semi_major", "semi_minor",
                                          "eccentricity", NULL};
    bool same = json_object_size(a) == json_object_size(b);
    for (void *at = json_object_iter(a); same && at; at = json_object_iter_next(a, at)) {
        const char *key = json_object_iter_key(at);
        same = (!is_one_of(key, LENGTHS) && json_object_size(a) > 1) ||
               same_value(json_object_iter_value(at), json_object_get(b, key),
                          (Leeway){SAME_PARAMETER * size, SAME_PARAMETER});
    }
    return same;
}

static const char *const POINT_LISTS[] = {"positions", "destinations", "relative",
                                          "relative_destinations", NULL};

static Leeway leeway_for(const char *field, double size) {
    if (size > 0 && (is_one_of(field, POINT_LISTS) || strcmp(field, "measures") == 0)) {
        return (Leeway){SAME_PLACE * size, 4 * DBL_EPSILON};
    }
    if (size > 0 && strcmp(field, "max_distance") == 0) {
        return (Leeway){SAME_PARAMETER * size, 0};
    }
    bool is_rounded = strcmp(field, "travelled") == 0 || strcmp(field, "judge") == 0;
    return (Leeway){0, size > 0 && is_rounded ? SAME_PLACE : 0};
}

static bool same_field(const char *field, json_t *recorded, json_t *replayed, double size) {
    // Newer than the oldest traces.
    static const char *const NEWER[] = {"epochs", "goal", "miss", "unmet", NULL};
    static const char *const WORDED[] = {"reason", "unmet", "miss", NULL};
    // `unconfirmed` comes from rounds that are not in the trace, and nothing depends on `why`.
    if ((!recorded && is_one_of(field, NEWER)) || strcmp(field, "unconfirmed") == 0 ||
        strcmp(field, "why") == 0 || (size > 0 && is_one_of(field, WORDED))) {
        return true;
    }
    if (size > 0 && strcmp(field, "equation") == 0) {
        return same_equation(recorded, replayed);
    }
    if (size > 0 && strcmp(field, "parameters") == 0) {
        return same_parameters(recorded, replayed, size);
    }
    return same_value(recorded, replayed, leeway_for(field, size));
}

// Narrows a list of points down to the first robot that differs.
static json_t *describe(const char *field, json_t *recorded, json_t *replayed, size_t robots,
                        double size) {
    json_t *difference = json_pack("{so}", "field", text_to_json(field));
    bool by_robot = is_one_of(field, POINT_LISTS) && json_array_size(recorded) == robots &&
                    json_array_size(replayed) == robots;
    for (size_t i = 0; by_robot && i < robots; i++) {
        if (!same_field(field, json_array_get(recorded, i), json_array_get(replayed, i), size)) {
            recorded = json_array_get(recorded, i);
            replayed = json_array_get(replayed, i);
            json_object_set_new(difference, "robot", size_to_json(i));
            break;
        }
    }
    json_object_set(difference, "recorded", recorded ? recorded : json_null());
    json_object_set(difference, "replayed", replayed ? replayed : json_null());
    return difference;
}

json_t *records_compare(json_t *recorded, json_t *replayed, size_t robots, double size) {
    json_t *object = json_copy(replayed); // with the fields of both
    json_object_update_missing(object, recorded);
    json_t *difference = NULL;
    for (void *at = json_object_iter(object); at && !difference;
         at = json_object_iter_next(object, at)) {
        const char *field = json_object_iter_key(at);
        json_t *theirs = json_object_get(recorded, field);
        json_t *ours = json_object_get(replayed, field);
        if (!same_field(field, theirs, ours, size)) {
            difference = describe(field, theirs, ours, robots, size);
        }
    }
    json_decref(object);
    return difference;
}
