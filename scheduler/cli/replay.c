// scheduler replay
#include "common/memory.h"
#include "scheduler/cli/stage_flags.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/report/json_text.h"
#include "scheduler/report/records.h"
#include "scheduler/run/playback.h"
#include "scheduler/scenario/encode.h"

static const Flag FLAGS[] = {{"--spawn", NULL, "Use real processes; --robot-command implies it"},
                             FLAG_JSON,
                             {NULL, NULL, NULL}};

// A tool that has rewritten the trace may have turned 4.0 into 4.
// NOLINTNEXTLINE(misc-no-recursion): as deep as our own records
static bool same_value(json_t *a, json_t *b) {
    if (json_is_number(a) && json_is_number(b)) {
        return json_number_value(a) == json_number_value(b);
    }
    if (json_is_array(a) && json_is_array(b)) {
        bool same = json_array_size(a) == json_array_size(b);
        for (size_t i = 0; same && i < json_array_size(a); i++) {
            same = same_value(json_array_get(a, i), json_array_get(b, i));
        }
        return same;
    }
    if (json_is_object(a) && json_is_object(b)) {
        bool same = json_object_size(a) == json_object_size(b);
        for (void *at = json_object_iter(a); same && at; at = json_object_iter_next(a, at)) {
            same = same_value(json_object_iter_value(at),
                              json_object_get(b, json_object_iter_key(at)));
        }
        return same;
    }
    return json_equal(a, b);
}

// Narrows a list of points down to the first robot that differs.
static json_t *describe(const char *field, json_t *recorded, json_t *replayed, size_t robots) {
    json_t *difference = json_pack("{so}", "field", text_to_json(field));
    bool by_robot = strstr("positions destinations relative", field) &&
                    json_array_size(recorded) == robots && json_array_size(replayed) == robots;
    for (size_t i = 0; by_robot && i < robots; i++) {
        if (!same_value(json_array_get(recorded, i), json_array_get(replayed, i))) {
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

// Takes over `replayed`. NULL if there is no difference.
static json_t *compare(const Playback *playback, json_t *replayed) {
    json_t *both = json_copy(replayed);
    json_object_update_missing(both, playback->record);
    json_t *difference = NULL;
    for (void *at = json_object_iter(both); at && !difference;
         at = json_object_iter_next(both, at)) {
        const char *field = json_object_iter_key(at);
        json_t *theirs = json_object_get(playback->record, field);
        json_t *ours = json_object_get(replayed, field);
        difference = same_value(ours, theirs)
                         ? NULL
                         : describe(field, theirs, ours, playback->scenario.count);
    }
    json_decref(both);
    json_decref(replayed);
    return difference;
}

static bool replay(Playback *playback, Swarm *swarm, json_t **difference, Error *error) {
    Run *run = &playback->run;
    bool ok = swarm->gather(swarm, run->world, error);
    while (ok && !*difference && (ok = playback_begin_round(playback, error)) &&
           !playback->at_end) {
        ok = interrupt_check(error) && run_play_round(run, swarm, error);
        *difference = ok ? compare(playback, round_record(run->world)) : NULL;
    }
    // What interrupted a run is not part of it.
    if (ok && !*difference && playback->record &&
        strcmp(json_member_text(playback->record, "outcome"), OUTCOME_NAMES[OUTCOME_INTERRUPTED]) !=
            0) {
        if (run_is_open(run)) {
            progress_interrupt(&run->progress, "the trace ends before the run does");
        }
        *difference = compare(playback, end_record(run));
    }
    return ok;
}

static void print_difference(const Playback *playback, json_t *difference) {
    printf(playback->at_end ? "the end record differs, after round %zu, in "
                            : "round %zu differs, in ",
           playback->run.world->round);
    json_print(json_object_get(difference, "field"), stdout);
    if (json_object_get(difference, "robot")) {
        printf(" of robot %lld", json_integer_value(json_object_get(difference, "robot")));
    }
    printf(" (line %zu)\n  recorded: ", playback->line);
    json_print(json_object_get(difference, "recorded"), stdout);
    printf("\n  replayed: ");
    json_print(json_object_get(difference, "replayed"), stdout);
    putchar('\n');
}

static int report(const Playback *playback, json_t *difference, bool as_json) {
    size_t round = playback->run.world->round;
    if (as_json) {
        json_t *json = json_pack("{sb so}", "same", !difference, "round", size_to_json(round));
        json_object_update(json, difference);
        json_print_line(json);
    } else if (difference) {
        print_difference(playback, difference);
    } else {
        printf("no difference in %zu round%s%s\n", round, round == 1 ? "" : "s",
               playback->record ? "" : "; the trace has no end record");
    }
    return difference ? STATUS_NOT_FORMED : STATUS_OK;
}

static int replay_command(Arguments *arguments) {
    bool spawn = flag_given(arguments, "--spawn") || flag_given(arguments, "--robot-command");
    Playback playback;
    StageOptions options;
    Stage stage = {0};
    json_t *difference = NULL;
    Error error;
    interrupt_install();
    bool ok =
        playback_open(&playback, arguments->words[0], &error) &&
        stage_options_from(arguments, spawn ? MODE_SPAWN : MODE_IN_PROCESS, &options, &error) &&
        stage_prepare(&stage, &options, &playback.scenario, &error) &&
        stage_open(&stage, &playback.scenario, false, &error) &&
        replay(&playback, stage.swarm, &difference, &error);
    int status =
        ok ? report(&playback, difference, flag_given(arguments, "--json")) : error_report(&error);
    json_decref(difference);
    stage_close(&stage);
    playback_close(&playback);
    return status;
}

const Command REPLAY_COMMAND = {"replay",
                                "TRACE",
                                1,
                                1,
                                "Run a trace again, and report the first difference",
                                "It runs in-process unless told otherwise. Live commands and "
                                "unplanned losses are taken from the "
                                "trace.\n\nExit status: 0 no difference; 1 a difference.",
                                {{"Options:", FLAGS}, STAGE_GROUP},
                                replay_command};
