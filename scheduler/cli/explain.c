// scheduler explain
#include "common/bounds.h"
#include "common/memory.h"
#include "robotd/program/look_line.h"
#include "scheduler/cli/command.h"
#include "scheduler/input/fields.h"
#include "scheduler/output/json_text.h"
#include "scheduler/report/console.h"
#include "scheduler/report/explanation.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/trace/playback.h"
#include "scheduler/trace/shape.h"
#include "scheduler/world/frames.h"

static const Flag FLAGS[] = {
    {"--round", "R", "From 1 (default 1)"},
    {"--robot", "I", "From 0 (default 0)"},
    {"--line", NULL, "Print only the line that a --program was sent, or would be"},
    FLAG_JSON,
    {NULL, NULL, NULL}};

enum { MOST_LISTED = 24 };

typedef struct {
    const World *world;
    size_t robot;
    Explanation explanation;
    View look; // empty unless it was its turn to look
    const size_t *order;
    Frame frame;
    Point destination; // global, or NAN
} Subject;

static json_t *conic_to_json(bool present, Conic (*conic_of)(const Reasoning *),
                             const Subject *self) {
    if (!present || !self->explanation.reasoned) {
        return json_null();
    }
    json_t *json = json_object();
    Conic conic = conic_of(&self->explanation.reasoning);
    shape_to_json(&conic, self->world->origin, json);
    return json;
}

static json_t *lights_to_json(const View *look) {
    json_t *lights = json_array();
    for (size_t i = 0; i < look->count; i++) {
        json_array_append_new(
            lights, look->lights[i] == HIDDEN_LIGHT ? json_null() : json_integer(look->lights[i]));
    }
    return lights;
}

static json_t *to_json(const Subject *self) {
    const World *world = self->world;
    const Reasoning *reasoning = &self->explanation.reasoning;
    const ConicPlan *plan = &reasoning->plan;
    bool reasoned = self->explanation.reasoned;
    bool mirrored = self->frame.hand < 0;
    json_t *symmetry = reasoning->faults > 1 ? symmetry_to_json(&plan->symmetry) : json_null();
    json_t *json = json_pack(
        "{so so so sb s{so sb} so so ss? so so so so so ss}", "round", size_to_json(world->round),
        "robot", size_to_json(self->robot), "position", point_to_json(world->shown[self->robot]),
        "crashed", robot_is_down(&world->robots[self->robot]), "frame", "unit",
        point_to_json(self->frame.unit), "mirrored", mirrored, "look",
        points_to_json(self->look.points, self->look.count), "look_robots",
        robots_to_json(self->order, self->look.count), "type",
        reasoned ? reasoning_type_name(reasoning) : NULL, "symmetry", symmetry, "suspects",
        robots_to_json(plan->suspects.robots, plan->suspects.count), "pattern",
        conic_to_json(reasoning_has_pattern(reasoning), reasoning_pattern, self), "target",
        conic_to_json(reasoning_has_target(reasoning), reasoning_target, self), "destination",
        point_finite(self->destination) ? point_to_json(self->destination) : json_null(), "why",
        self->explanation.text);
    if (reasoning_has_target(reasoning)) {
        json_object_set_new(json, "uniform_points",
                            size_to_json(reasoning_uniform_count(reasoning)));
        json_object_set_new(json, "rank", size_to_json(plan->uniform.own + 1));
    }
    if (self->explanation.why.text[0]) {
        json_object_set_new(json, "said", json_string(self->explanation.why.text));
    }
    if (self->look.lights) {
        json_object_set_new(json, "lights", lights_to_json(&self->look));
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

static void print_look(const Subject *self) {
    const World *world = self->world;
    const Frame *frame = &self->frame;
    printf("frame        turned %.1f degrees%s, with a unit of %.4g\n",
           atan2(frame->unit.y, frame->unit.x) * 360 / TAU, frame->hand < 0 ? ", mirrored" : "",
           point_length(frame->unit));
    printf(
        "%-12s f = %zu and %zu points, in that private frame, without the numbers in brackets:\n",
        world_wants_look(world, self->robot) ? "saw" : "missed", world->setup->faults,
        self->look.count);
    for (size_t i = 0; i < self->look.count && i < MOST_LISTED; i++) {
        printf("%13s%12.6g %12.6g  [%zu]", "", self->look.points[i].x + 0.0,
               self->look.points[i].y + 0.0, self->order[i]);
        if (self->look.lights && self->look.lights[i] != HIDDEN_LIGHT) {
            printf("  colour %d", self->look.lights[i]);
        }
        putchar('\n');
    }
    if (self->look.count > MOST_LISTED) {
        printf("%13s... --json lists them all\n", "");
    }
}

static void print_text(const Subject *self, const json_t *json) {
    const World *world = self->world;
    const Reasoning *reasoning = &self->explanation.reasoning;
    const Suspects *suspects = &reasoning->plan.suspects;
    Point at = world->shown[self->robot];
    printf("robot %zu in round %zu, at (%.9g, %.9g) in global coordinates\n", self->robot,
           world->round, at.x, at.y);
    if (self->look.count > 0) {
        print_look(self);
    }
    if (self->explanation.reasoned) {
        printf("type         %s\n", reasoning_type_name(reasoning));
    }
    if (self->explanation.reasoned && reasoning->faults > 1) {
        printf("symmetry     %s\n", symmetry_text(&reasoning->plan.symmetry).text);
        printf("suspects     %s\n",
               suspects->count ? robot_names(suspects->robots, suspects->count).text : "none");
    }
    print_conic("pattern", json_object_get(json, "pattern"));
    print_conic("target", json_object_get(json, "target"));
    if (point_finite(self->destination)) {
        printf("destination  (%.9g, %.9g)", self->destination.x, self->destination.y);
        if (json_object_get(json, "rank")) {
            printf(", uniform point %zu of %zu%s", reasoning->plan.uniform.own + 1,
                   reasoning->plan.uniform.count,
                   symmetry_size(&reasoning->plan.symmetry) > 1 ? " on its side" : "");
        }
        putchar('\n');
    }
    printf("\n%s\n", self->explanation.text);
}

static void explain(Playback *playback, size_t robot, bool as_json) {
    const World *world = playback->run.world;
    Subject self = {world,
                    robot,
                    explanation_of(playback, robot),
                    .order = playback->space.robots,
                    world_frame(world, robot),
                    playback->answers[robot].shown};
    if (world->robots[robot].does & DOES_LOOK) {
        self.look = world_look(world, robot, &playback->space);
        world_look_order(world, robot, &playback->space);
    }
    json_t *json = to_json(&self);
    if (as_json) {
        json_print_line(json_incref(json));
    } else {
        print_text(&self, json);
    }
    json_decref(json);
    free(self.explanation.text);
}

static bool print_line(Playback *playback, size_t robot, Error *error) {
    const World *world = playback->run.world;
    if (!world_wants_look(world, robot)) {
        return bad_input(error, "robot %zu was sent no look in round %zu", robot, world->round);
    }
    View view = world_look(world, robot, &playback->space);
    view.random = world_coin(world, robot);
    char *line = allocate(look_line_room(&view), 1);
    fwrite(line, 1, look_line_write(&view, line), stdout);
    free(line);
    return true;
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
        playback_end_round(playback);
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
              field_whole(flag_node(arguments, "--robot"), "it", 0,
                          playback.scenario.setup.count - 1, &robot, &error) &&
              seek(&playback, round, &error);
    if (ok && flag_given(arguments, "--line")) {
        ok = print_line(&playback, robot, &error);
    } else if (ok) {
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
