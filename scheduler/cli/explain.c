// scheduler explain
#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/cli/command.h"
#include "scheduler/input/fields.h"
#include "scheduler/report/account.h"
#include "scheduler/report/json_text.h"
#include "scheduler/report/shape.h"
#include "scheduler/run/playback.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/world/obstacle.h"

static const Flag FLAGS[] = {{"--round", "R", "From 1 (default 1)"},
                             {"--robot", "I", "From 0 (default 0)"},
                             FLAG_JSON,
                             {NULL, NULL, NULL}};

enum { MOST_LISTED = 24 };

typedef struct {
    const World *world;
    size_t robot;
    Account account;
    Point *look;
    size_t *order;
    Point destination; // global, or NAN
} Explanation;

static json_t *conic_to_json(bool present, Conic (*conic_of)(const Insight *),
                             const Explanation *self) {
    if (!present || !self->account.explained) {
        return json_null();
    }
    json_t *json = json_object();
    Conic conic = conic_of(&self->account.insight);
    shape_to_json(&conic, self->world->origin, json);
    return json;
}

static json_t *to_json(const Explanation *self) {
    const World *world = self->world;
    const Insight *insight = &self->account.insight;
    const Decision *decision = &insight->decision;
    const Frame *frame = &world->robots[self->robot].frame;
    json_t *json = json_pack(
        "{so so so sb s{so sb} so so ss so so so so so ss}", "round", size_to_json(world->round),
        "robot", size_to_json(self->robot), "position", point_to_json(world->shown[self->robot]),
        "crashed", robot_is_down(&world->robots[self->robot]), "frame", "unit",
        point_to_json(frame->unit), "mirrored",
        frame->hand<0, "look", points_to_json(self->look, world->count), "look_robots",
                    robots_to_json(self->order, world->count), "type", insight_type_name(insight),
                    "symmetry", insight->faults> 1
            ? symmetry_to_json(&decision->symmetry)
            : json_null(),
        "suspects", robots_to_json(decision->suspects.robots, decision->suspects.count), "pattern",
        conic_to_json(insight_has_pattern(insight), insight_pattern, self), "target",
        conic_to_json(insight_has_target(insight), insight_target, self), "destination",
        point_finite(self->destination) ? point_to_json(self->destination) : json_null(), "why",
        self->account.text);
    if (self->account.explained && insight_has_target(insight)) {
        json_object_set_new(json, "uniform_points", size_to_json(insight_uniform_count(insight)));
        json_object_set_new(json, "rank", size_to_json(decision->uniform.own + 1));
    }
    return json;
}

static void print_conic(const char *label, const json_t *conic) {
    if (json_is_object(conic)) {
        char *parameters = shape_parameters_text(conic);
        printf("%-12s %s: %s\n", label, json_member_text(conic, "shape"), parameters);
        free(parameters);
    }
}

static void print_look(const Explanation *self) {
    const World *world = self->world;
    const Frame *frame = &world->robots[self->robot].frame;
    printf("frame        turned %.1f degrees%s, with a unit of %.4g\n",
           atan2(frame->unit.y, frame->unit.x) * 360 / TAU, frame->hand < 0 ? ", mirrored" : "",
           point_length(frame->unit));
    printf("%-12s f = %zu and %zu points, without the numbers in brackets:\n",
           world_wants_look(world, self->robot) ? "saw" : "missed", world->scenario->faults,
           world->count);
    for (size_t i = 0; i < world->count && i < MOST_LISTED; i++) {
        printf("%13s%12.6g %12.6g  [%zu]\n", "", self->look[i].x + 0.0, self->look[i].y + 0.0,
               self->order[i]);
    }
    if (world->count > MOST_LISTED) {
        printf("%13s... --json lists them all\n", "");
    }
}

static void print_text(const Explanation *self, const json_t *json) {
    const World *world = self->world;
    const Insight *insight = &self->account.insight;
    const Suspects *suspects = &insight->decision.suspects;
    Point at = world->shown[self->robot];
    printf("robot %zu in round %zu, at (%.9g, %.9g)\n", self->robot, world->round, at.x, at.y);
    print_look(self);
    if (self->account.explained) {
        printf("type         %s\n", insight_type_name(insight));
    }
    if (self->account.explained && insight->faults > 1) {
        printf("symmetry     %s\n", symmetry_text(&insight->decision.symmetry).text);
        printf("suspects     %s\n",
               suspects->count ? robot_names(suspects->robots, suspects->count).text : "none");
    }
    print_conic("pattern", json_object_get(json, "pattern"));
    print_conic("target", json_object_get(json, "target"));
    if (point_finite(self->destination)) {
        printf("destination  (%.9g, %.9g)", self->destination.x, self->destination.y);
        if (json_object_get(json, "rank")) {
            printf(", uniform point %zu of %zu%s", insight->decision.uniform.own + 1,
                   insight->decision.uniform.count,
                   symmetry_size(&insight->decision.symmetry) > 1 ? " on its side" : "");
        }
        putchar('\n');
    }
    printf("\n%s\n", self->account.text);
}

static void explain(Playback *playback, size_t robot, bool as_json) {
    World *world = playback->run.world;
    Explanation self = {world, robot, .look = allocate(world->count, sizeof(Point)),
                        allocate(world->count, sizeof(size_t)),
                        playback_destination(playback, robot)};
    self.account =
        account_of(world, robot, self.destination, self.look, playback->run.progress.scratch);
    world_look_order(world, robot, self.order);
    json_t *json = to_json(&self);
    if (as_json) {
        json_print_line(json_incref(json));
    } else {
        print_text(&self, json);
    }
    json_decref(json);
    free(self.account.text);
    free(self.look);
    free(self.order);
}

static bool seek(Playback *playback, size_t round, Error *error) {
    const World *world = playback->run.world;
    while (playback_begin_round(playback, error)) {
        if (playback->at_end) {
            return bad_input(error, "%s has no round %zu; its last is %zu", playback->path, round,
                             world->round);
        }
        if (world->round == round) {
            return true;
        }
        if (!playback_end_round(playback, error)) {
            break;
        }
    }
    return false;
}

static int explain_command(Arguments *arguments) {
    Playback playback;
    Error error;
    size_t round = 1;
    size_t robot = 0;
    bool ok = playback_open(&playback, arguments->words[0], &error) &&
              field_whole(flag_node(arguments, "--round"), "it", 1, MAX_ROUNDS, &round, &error) &&
              field_whole(flag_node(arguments, "--robot"), "it", 0, playback.scenario.count - 1,
                          &robot, &error) &&
              seek(&playback, round, &error);
    if (ok) {
        explain(&playback, robot, flag_given(arguments, "--json"));
    }
    playback_close(&playback);
    return ok ? STATUS_OK : error_report(&error);
}

const Command EXPLAIN_COMMAND = {"explain",
                                 "TRACE",
                                 1,
                                 1,
                                 "Tell what a robot saw in a round, and why it moved",
                                 NULL,
                                 {{"Which look:", FLAGS}},
                                 explain_command};
