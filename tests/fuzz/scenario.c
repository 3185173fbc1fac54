// Any bytes as a scenario. One that is accepted must play, and give records that can be written.
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/decode.h"
#include "scheduler/swarm/local.h"
#include "scheduler/trace/records.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>

static void write_and_free(json_t *record) {
    assert(record);
    free(json_text(record));
    json_decref(record);
}

static Cue cue(void *context) {
    const Run *run = context;
    return run_is_open(run) && run->world->round < FUZZ_ROUNDS ? CUE_ROUND : CUE_END;
}

static bool round_ended(void *context, Error *error) {
    const Run *run = context;
    (void)error;
    for (size_t i = 0; i < run->world->count; i++) {
        assert(point_finite(run->world->shown[i]));
    }
    write_and_free(round_record(run, run->world));
    return true;
}

static void play(const Scenario *scenario) {
    Run run = run_new(scenario);
    Swarm *swarm =
        local_swarm_new(scenario->algorithm, &(LocalOptions){.robots = scenario->setup.count});
    Error error;
    write_and_free(start_record(&run));
    run_play(&run, swarm, &(Observer){&run, cue, .round_ended = round_ended}, &error);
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
        scenario_decode(document.root, (DecodeOptions){0}, &scenario, &notes, &error) &&
        scenario.setup.count <= FUZZ_ROBOTS) {
        play(&scenario);
    }
    notes_free(&notes);
    scenario_free(&scenario);
    document_free(&document);
    text_free(&text);
    return 0;
}
