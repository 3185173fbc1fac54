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

char *setting_text(const Run *run) {
    const Setup *setup = &run->scenario->setup;
    const char *algorithm = lineup_common_name(&run->lineup);
    char *text = NULL;
    size_t size = 0;
    FILE *file = required(open_memstream(&text, &size));
    if (run->scenario->name) { // or else they are the title
        fprintf(file, "n = %zu, f = %zu, ", setup->count, setup->faults);
    }
    fprintf(file, "%s%s, goal %s", algorithm ? "algorithm " : "several algorithms",
            algorithm ? algorithm : "", run->scenario->goal->name);
    print_model(file, &setup->model);
    return required(fclose(file) == 0 ? text : NULL);
}
