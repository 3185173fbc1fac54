#include "scheduler/sweep/cell.h"

#include "scheduler/output/json_text.h"
#include "scheduler/scenario/decode_step.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/scenario/encode.h"

#include <stdlib.h>

bool cell_prepare(const Cell *cell, Scenario *scenario, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < scenario->setup.step_count; i++) {
        ok = step_runs_in_process(&scenario->setup.script[i], error);
    }
    if (cell->within != FOREVER) {
        Expectation *expect = &scenario->expect;
        *expect = (Expectation){true, OUTCOME_FORMED, expect->given ? expect->shape : SHAPE_COUNT,
                                cell->within, FOREVER};
    }
    return ok;
}

const char *cell_layout(const Cell *cell, const Starts *starts) {
    const Layout *layout = cell->base.scenario.layout;
    if (starts && !starts->begin && !node_get(cell->base.varied, "layout")) {
        return "given";
    }
    if (starts && starts->begin && layout == LAYOUTS) {
        return starts->name;
    }
    return layout ? layout->name : "given";
}

uint64_t cell_hash(uint64_t hash, const Cell *cell, const char *program) {
    Scenario own = cell->base.scenario; // what it borrows is hashed with the cell that lends it
    json_t *json =
        json_pack("{ss si}", "layout", cell_layout(cell, NULL), "crashes", (int)own.crashes);
    own.setup.model.turn_count *= !own.borrows_turns;
    own.setup.step_count *= !own.borrows_script;
    scenario_to_json(&own, "robots", json);
    if (own.layout) {
        json_object_set_new(json, "robots", size_to_json(own.setup.count));
    }
    char *text = json_text(json);
    hash = hash_text(hash, text);
    free(text);
    json_decref(json);
    program = cell->program ? cell->program : program;
    return hash_text(hash_text(hash, program ? program : ""), own.judge.name ? own.judge.name : "");
}
