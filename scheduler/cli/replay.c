// scheduler replay
#include "scheduler/trace/replay.h"

#include "scheduler/cli/launch_flags.h"
#include "scheduler/job/judge_flags.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/json_text.h"
#include "scheduler/report/console.h"
#include "scheduler/scenario/encode.h"

static const Flag FLAGS[] = {
    {"--spawn", NULL, "Use real processes; --robot-command implies it"},
    {"--program", "COMMAND", "Ask this program for the moves"},
    {"--plugin", "FILE.so", "Ask this plug-in for the moves"},
    {"--judge", "COMMAND", "Ask this judge for the rulings"},
    {"--exact", NULL, "Ask for the same bits, and not only for the same to rounding"},
    FLAG_JSON,
    {NULL, NULL, NULL}};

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

static int report(const Playback *playback, const Replay *replay, bool as_json) {
    json_t *difference = replay->difference;
    const UsersJudge *judge = &playback->scenario.judge;
    size_t round = playback->run.world->round;
    if (as_json) {
        json_t *json = json_pack("{sb so sb}", "same", !difference, "round", size_to_json(round),
                                 "followed", replay->followed);
        if (judge->present) {
            json_object_set_new(json, "followed_judge", json_boolean(!judge->ask));
        }
        json_object_update(json, difference);
        json_print_line(json);
    } else if (difference) {
        print_difference(playback, difference);
    } else {
        printf("no difference in %zu round%s%s%s%s\n", round, round == 1 ? "" : "s",
               playback->record ? "" : "; the trace has no end record",
               replay->followed ? "; robots that are not built in were taken at their word" : "",
               judge->present && !judge->ask ? "; the judge was taken at its word" : "");
    }
    return difference ? STATUS_NOT_FORMED : STATUS_OK;
}

static int replay_command(Arguments *arguments) {
    bool spawn = flag_given(arguments, "--spawn") || flag_given(arguments, "--robot-command");
    Playback playback;
    LaunchOptions options;
    Launcher launcher = {0};
    Replay replay = {0};
    Error error;
    interrupt_install();
    bool ok =
        playback_open(&playback, arguments->words[0], &error) &&
        launch_options_from(arguments, spawn ? MODE_SPAWN : MODE_IN_PROCESS, &options, &error) &&
        launcher_prepare(&launcher, &options, &playback.scenario, &error);
    if (ok && (options.mode != MODE_IN_PROCESS || decider_is_users(&options.network.decider))) {
        ok = launcher_can_run(&options, &playback.scenario, &error) &&
             launcher_open(&launcher, &playback.scenario, false, &error);
    }
    ok = ok && replay_trace(&playback, launcher.swarm, &arguments->judge,
                            flag_given(arguments, "--exact"), &TERMINAL_CALLER, &replay, &error);
    int status =
        ok ? report(&playback, &replay, flag_given(arguments, "--json")) : error_report(&error);
    json_decref(replay.difference);
    launcher_close(&launcher);
    playback_close(&playback);
    return status;
}

const Command REPLAY_COMMAND = {"replay",
                                "TRACE",
                                1,
                                1,
                                "Run a trace again, and report the first difference",
                                "It runs in-process unless told otherwise. Live commands and "
                                "unplanned losses are taken from the trace. So are the moves of "
                                "robots that are not built in, unless --program or --robot-command "
                                "names them.\n\nExit status: 0 no difference; 1 a difference.",
                                {{"Options:", FLAGS}, LAUNCH_GROUP},
                                replay_command};
