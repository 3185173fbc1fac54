// Choices that are otherwise drawn: how far a compass is off, and the error of a look. The frame
// and the look ask the script for them.
#include "scheduler/world/action/action.h"

static const char *compass_objection(const Setup *setup, const Step *step) {
    if (setup->model.compass == 0) {
        return "compasses do not err; give compass";
    }
    return fabs(step->amount) > setup->model.compass ? "degrees is more than compass allows" : NULL;
}

static const char *error_objection(const Setup *setup, const Step *step) {
    if (setup->model.error == 0) {
        return "looks are exact; give error, or use noise";
    }
    return step->relative && step->point_count == 1 ? NULL : "it needs one `by`, such as [0.1, 0]";
}

const Action COMPASS_ACTION = {
    .name = "compass",
    .summary = "its compass is off by just so much",
    .objection = compass_objection,
    .model_need = "compass",
    .amount = {.key = "degrees", .least = -180, .most = 180, .help = "compass: anticlockwise"}};
const Action ERROR_ACTION = {.name = "error",
                             .summary = "it sees each other robot off by just so much",
                             .objection = error_objection,
                             .model_need = "error",
                             .takes_points = true};
