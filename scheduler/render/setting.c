#include "scheduler/render/setting.h"

#include "common/memory.h"
#include "scheduler/scenario/keys.h"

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
    fprintf(file, "%s%s, goal %s, schedule ", algorithm ? "algorithm " : "several algorithms",
            algorithm ? algorithm : "", run->scenario->goal->name);
    model_print(run->scenario, MODEL_FOR_PICTURE, file);
    return draft_close(&draft);
}
