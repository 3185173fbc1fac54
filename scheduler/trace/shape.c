#include "scheduler/trace/shape.h"

#include "common/geometry/curve.h"
#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"

const char *shape_with_article(Shape shape) {
    static const char *const NAMES[] = {"a point",    "a line",     "a circle",
                                        "a parabola", "an ellipse", "a hyperbola"};
    return NAMES[shape];
}

static void set_real(json_t *object, const char *key, double value) {
    json_object_set_new(object, key, real_to_json(value));
}

static void set_point(json_t *object, const char *key, Point point) {
    json_object_set_new(object, key, point_finite(point) ? point_to_json(point) : json_null());
}

static double degrees_of(Point direction, double period) {
    return fmod(atan2(direction.y, direction.x) * 360 / TAU + 360, period);
}

static json_t *parameters_of(const Conic *conic, Point origin) {
    json_t *json = json_object();
    if (conic->shape == SHAPE_POINT || conic->shape == SHAPE_LINE) {
        set_point(json, "point", point_add(origin, conic->frame.origin));
        if (conic->shape == SHAPE_LINE) {
            set_real(json, "angle", degrees_of(conic->frame.unit, 180));
        }
        return json;
    }
    Curve curve = curve_of(conic);
    curve.vertex = point_add(origin, curve.vertex);
    if (conic->shape == SHAPE_PARABOLA) {
        set_point(json, "vertex", curve.vertex);
        set_point(json, "focus", curve_focus(&curve));
        set_real(json, "latus_rectum", 2 * curve.semi_latus);
        set_real(json, "angle", degrees_of(curve.axis, 360));
        return json;
    }
    set_point(json, "centre", curve_centre(&curve));
    if (conic->shape == SHAPE_CIRCLE) {
        set_real(json, "radius", curve.semi_latus);
        return json;
    }
    Curve opposite = curve_opposite(curve);
    set_real(json, "semi_major", curve.semi_latus / fabs(curve.squash));
    set_real(json, "semi_minor", curve.semi_latus / sqrt(fabs(curve.squash)));
    set_real(json, "angle", degrees_of(curve.axis, 180));
    set_real(json, "eccentricity", sqrt(1 - curve.squash));
    set_point(json, "focus", curve_focus(&curve));
    set_point(json, "other_focus", curve_focus(&opposite));
    return json;
}

void shape_to_json(const Conic *conic, Point origin, json_t *object) {
    json_object_set_new(object, "shape", json_string(SHAPE_NAMES[conic->shape]));
    json_object_set_new(object, "parameters", parameters_of(conic, origin));
    if (conic->shape != SHAPE_POINT) {
        Conic global = *conic;
        global.frame.origin = point_add(origin, conic->frame.origin);
        double coefficients[6];
        conic_equation(&global, coefficients);
        json_t *equation = json_array();
        for (size_t i = 0; i < 6; i++) {
            json_array_append_new(equation, real_to_json(coefficients[i]));
        }
        json_object_set_new(object, "equation", equation);
    }
}

// Takes over `text`.
static char *extend(char *text, const char *joint, char *more) {
    char *longer = format_text("%s%s%s", text, text[0] ? joint : "", more);
    free(text);
    free(more);
    return longer;
}

// A coordinate that is only a rounding error beside the pattern's size reads better as 0.
static double tidied(double coordinate, const json_t *parameters) {
    double size = json_number_value(json_object_get(parameters, "radius")) +
                  json_number_value(json_object_get(parameters, "semi_minor")) +
                  json_number_value(json_object_get(parameters, "latus_rectum"));
    return fabs(coordinate) <= 1e-12 * size ? 0 : coordinate;
}

char *shape_parameters_text(const json_t *object) {
    char *text = copy_text("");
    json_t *parameters = json_object_get(object, "parameters");
    for (void *at = json_object_iter(parameters); at; at = json_object_iter_next(parameters, at)) {
        json_t *value = json_object_iter_value(at);
        const char *key = json_object_iter_key(at);
        Point point;
        char *part = json_unpack(value, "[FF]", &point.x, &point.y) == 0
                         ? format_text("%s (%.9g, %.9g)", key, tidied(point.x, parameters),
                                       tidied(point.y, parameters))
                         : format_text("%s %.6g", key, json_number_value(value));
        for (char *letter = part; *letter; letter++) {
            *letter = (char)(*letter == '_' ? ' ' : *letter);
        }
        text = extend(text, ", ", part);
    }
    return text;
}

char *shape_equation_text(const json_t *object) {
    static const char *const TERMS[] = {" x^2", " xy", " y^2", " x", " y", ""};
    char *text = copy_text("");
    for (size_t i = 0; i < LENGTH_OF(TERMS); i++) {
        double value = json_number_value(json_array_get(json_object_get(object, "equation"), i));
        if (value != 0) {
            text = extend(text, value < 0 ? " - " : " + ",
                          format_text("%.9g%s", text[0] ? fabs(value) : value, TERMS[i]));
        }
    }
    return text[0] ? extend(text, " ", copy_text("= 0")) : text;
}
