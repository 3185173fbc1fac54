// Any bytes as a scenario. One that is accepted must play, and give records that can be written.
#include "scheduler/report/json_text.h"
#include "scheduler/report/records.h"
#include "scheduler/scenario/decode.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>

static void write_and_free(json_t *record) {
    assert(record);
    free(json_text(record));
    json_decref(record);
}

static void play(const Scenario *scenario) {
    Run run = run_new(scenario);
    Swarm *swarm = local_swarm_new(scenario->count, NULL);
    Error error;
    write_and_free(start_record(scenario));
    while (run_is_open(&run) && run.world->round < FUZZ_ROUNDS) {
        world_begin_round(run.world);
        run_play_round(&run, swarm, &error);
        for (size_t i = 0; i < scenario->count; i++) {
            assert(point_finite(run.world->shown[i]));
        }
        write_and_free(round_record(run.world));
    }
    if (!run_is_open(&run)) {
        write_and_free(end_record(&run));
    }
    swarm_destroy(&swarm);
    run_free(&run);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Text text;
    Document document = {0};
    Scenario scenario = {0};
    Notes notes = {0};
    Error error;
    if (text_decode("fuzz", (const char *)bytes, size, NULL, &text, &error) &&
        document_from_yaml(&document, &text, &error) &&
        scenario_decode(document.root, FILES_REFUSED, &scenario, &notes, &error) &&
        scenario.count <= FUZZ_ROBOTS) {
        play(&scenario);
    }
    notes_free(&notes);
    scenario_free(&scenario);
    document_free(&document);
    text_free(&text);
    return 0;
}
