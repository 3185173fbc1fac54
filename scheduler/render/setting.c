#include "scheduler/render/setting.h"

#include "common/memory.h"
#include "scheduler/scenario/keys.h"

char *setting_title(const Scenario *scenario) {
    const Setup *setup = &scenario->setup;
    return scenario->name ? copy_text(scenario->name)
                          : format_text("%zu robots, f = %zu", setup->count, setup->faults);
}

static char *invariants_text(const Scenario *scenario) {
    Draft draft;
    FILE *file = draft_open(&draft);
    for (unsigned left = scenario->always; left; left &= left - 1) {
        fprintf(file, "%s%s", left == scenario->always ? "" : " and ",
                INVARIANTS[__builtin_ctz(left)]->name);
    }
    return draft_close(&draft);
}

char *setting_text(const Run *run) {
    const Setup *setup = &run->scenario->setup;
    const char *algorithm = lineup_common_name(&run->lineup);
    Draft draft;
    FILE *file = draft_open(&draft);
    if (run->scenario->name) { // or else they are the title
        fprintf(file, "n = %zu, f = %zu, ", setup->count, setup->faults);
    }
    char *always = invariants_text(run->scenario);
    fprintf(file, "%s%s, goal %s%s%s, schedule ", algorithm ? "algorithm " : "several algorithms",
            algorithm ? algorithm : "", run->scenario->goal->name, always[0] ? ", always " : "",
            always);
    free(always);
    model_print(run->scenario, MODEL_FOR_PICTURE, file);
    return draft_close(&draft);
}
