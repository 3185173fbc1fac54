#include "scheduler/render/setting.h"

#include "common/memory.h"

#include <stdio.h>

static void print_model(FILE *file, const Model *model) {
    fprintf(file, ", schedule %s%s", model->schedule->name,
            model->turn_count ? " with given turns" : "");
    if (model->delta > 0) {
        fprintf(file, ", delta %g", model->delta);
    }
    if (model->visibility > 0) {
        fprintf(file, ", visibility %g", model->visibility);
    }
    fputs(model->opaque ? ", opaque" : "", file);
    if (model->multiplicity != MULTIPLICITY_STRONG) {
        fprintf(file, ", multiplicity %s", MULTIPLICITY_NAMES[model->multiplicity]);
    }
    if (model->colours) {
        fprintf(file, ", lights %zu", model->colours);
    }
    if (model->sees_lights != SEES_ALL) {
        fprintf(file, ", sees lights: %s", SEEN_LIGHTS_NAMES[model->sees_lights]);
    }
}

char *setting_title(const Scenario *scenario) {
    const Setup *setup = &scenario->setup;
    return scenario->name ? copy_text(scenario->name)
                          : format_text("%zu robots, f = %zu", setup->count, setup->faults);
}

char *setting_text(const Run *run) {
    const Setup *setup = &run->scenario->setup;
    const char *algorithm = lineup_common_name(&run->lineup);
    Draft draft;
    FILE *file = draft_open(&draft);
    if (run->scenario->name) { // or else they are the title
        fprintf(file, "n = %zu, f = %zu, ", setup->count, setup->faults);
    }
    fprintf(file, "%s%s, goal %s", algorithm ? "algorithm " : "several algorithms",
            algorithm ? algorithm : "", run->scenario->goal->name);
    print_model(file, &setup->model);
    return draft_close(&draft);
}
