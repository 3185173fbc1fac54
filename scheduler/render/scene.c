#include "scheduler/render/scene.h"

#include "common/memory.h"
#include "scheduler/report/explanation.h"
#include "scheduler/trace/confirm.h"
#include "scheduler/trace/records.h"
#include "scheduler/world/frames.h"

#include <string.h>

const char *const CURVE_ROLE_NAMES[CURVE_ROLES] = {"enclosing", "pattern", "target"};

// Each robot's own reasoning costs a whole compute. Past this many, one stands for all.
enum { MOST_OWN_REASONS = 3000 };

static int32_t *lights_of(const World *world) {
    int32_t *lights = world->setup->model.colours ? allocate(world->count, sizeof *lights) : NULL;
    for (size_t i = 0; lights && i < world->count; i++) {
        lights[i] = world->robots[i].light;
    }
    return lights;
}

static void add_sketch(Scene *scene, const Run *run) {
    Evidence evidence = progress_evidence(&run->progress, run->world);
    scene->sketch = problem_sketch(&evidence);
    for (size_t i = 0; i < scene->sketch.target_count; i++) {
        scene->box = box_with(scene->box, scene->sketch.targets[i]);
    }
}

static Box with_disc(Box box, Point centre, double radius) {
    Point reach = {radius, radius};
    return box_with(box_with(box, point_add(centre, reach)), point_sub(centre, reach));
}

static Scene open_scene(const Run *run) {
    const World *world = run->world;
    size_t count = world->count;
    Scene scene = {.epoch = world->epoch,
                   .box = box_around(world->positions, count),
                   .count = count,
                   .before = copy_items(world->positions, count, sizeof(Point)),
                   .after = allocate(count, sizeof(Point)),
                   .destinations = allocate(count, sizeof(Point)),
                   .marks = allocate(count, sizeof(uint16_t)),
                   .does = allocate(count, sizeof(uint8_t)),
                   .lights_before = lights_of(world)};
    for (size_t i = 0; i < count; i++) {
        scene.marks[i] = (robot_is_down(&world->robots[i]) ? MARK_CRASHED : 0) |
                         (world->robots[i].byzantine ? MARK_LYING : 0);
    }
    add_sketch(&scene, run);
    return scene;
}

// Notes where the world has left everyone, and who is still on the way.
static void close_scene(Scene *scene, const Run *run) {
    const World *world = run->world;
    const Judgement *judged = &run->progress.judged;
    scene->broken = judged->cause == CAUSE_BROKEN && point_finite(judged->breach[0]) &&
                    point_finite(judged->breach[1]);
    memcpy(scene->breach, judged->breach, sizeof scene->breach);
    scene->lights_after = lights_of(world);
    for (size_t i = 0; i < world->count; i++) {
        const RobotState *robot = &world->robots[i];
        bool pending = robot->cycle.moving && !robot_is_down(robot);
        bool moved = !point_equal(scene->before[i], world->positions[i]);
        bool bound = pending || moved || (scene->round && robot->answered) ||
                     scene->marks[i] & MARK_SUPPRESSED;
        scene->after[i] = world->positions[i];
        scene->destinations[i] = bound ? robot->destination : world->positions[i];
        scene->marks[i] |= pending ? MARK_PENDING : 0;
        scene->box = with_disc(scene->box, scene->before[i], scene->sketch.disc);
        scene->box = with_disc(scene->box, scene->after[i], scene->sketch.disc);
        scene->box = pending ? box_with(scene->box, robot->destination) : scene->box;
    }
}

static void add_curve(Scene *scene, CurveRole role, Conic conic) {
    scene->curves[scene->curve_count++] = (SceneCurve){role, conic};
}

// In a frame on the circle, with a diameter as its unit.
static Conic conic_of_circle(Circle circle) {
    Point left = {circle.centre.x - circle.radius, circle.centre.y};
    return (Conic){.shape = SHAPE_CIRCLE,
                   .frame = frame_make(left, (Point){2 * circle.radius, 0}, 1),
                   .xx = 1,
                   .yy = 1,
                   .x = -1};
}

static void add_geometry(Scene *scene, const World *world, const Reasoning *reasoning) {
    const ConicPlan *plan = &reasoning->plan;
    Circle circle = enclosing_circle(world->positions, world->count);
    if (plan->type != TYPE_TERMINAL && circle.radius > 0) {
        add_curve(scene, CURVE_ENCLOSING, conic_of_circle(circle));
    }
    if (plan->type == TYPE_O) {
        scene->box = with_disc(scene->box, circle.centre, circle.radius);
    }
    if (reasoning_has_pattern(reasoning)) {
        add_curve(scene, CURVE_PATTERN, reasoning_pattern(reasoning));
    }
    if (reasoning_has_target(reasoning)) {
        add_curve(scene, CURVE_TARGET, reasoning_target(reasoning));
        scene->uniform_count = reasoning_uniform_count(reasoning);
        scene->uniform = allocate(scene->uniform_count, sizeof(Point));
    }
    for (size_t i = 0; i < scene->uniform_count; i++) {
        scene->uniform[i] = reasoning_uniform_point(reasoning, i);
        scene->box = box_with(scene->box, scene->uniform[i]);
    }
    for (size_t i = 0; i < plan->suspects.count; i++) {
        scene->marks[plan->suspects.robots[i]] |= MARK_SUSPECT;
    }
}

// Takes over the text. Robots mostly agree, so the latest reasons are the ones to look among.
static size_t add_reason(Scene *scene, char *text) {
    for (size_t i = scene->reason_count; i > 0 && i + 8 > scene->reason_count; i--) {
        if (strcmp(scene->reasons[i - 1], text) == 0) {
            free(text);
            return i - 1;
        }
    }
    scene->reasons = grow(scene->reasons, scene->reason_count, sizeof text);
    scene->reasons[scene->reason_count] = text;
    return scene->reason_count++;
}

static void add_viewpoints(Scene *scene, const Playback *playback, const Reasoning *shared) {
    World *world = playback->run.world;
    scene->viewpoints = allocate(world->count, sizeof(Viewpoint));
    for (size_t i = 0; i < world->count; i++) {
        Viewpoint *viewpoint = &scene->viewpoints[i];
        viewpoint->frame = world_frame(world, i);
        if (world->count > MOST_OWN_REASONS && shared) {
            viewpoint->reason = add_reason(scene, reasoning_text(shared));
            continue;
        }
        Explanation explanation = explanation_of(playback, i);
        viewpoint->reason = add_reason(scene, explanation.text);
        if (explanation.reasoned && reasoning_has_target(&explanation.reasoning)) {
            viewpoint->rank = explanation.reasoning.plan.uniform.own + 1;
        }
    }
}

static void note_turns(Scene *scene, const Playback *playback) {
    const World *world = playback->run.world;
    for (size_t i = 0; i < world->count; i++) {
        const RobotState *robot = &world->robots[i];
        bool silent = robot->does & DOES_LOOK && !point_finite(playback->answers[i].shown);
        bool held = robot->cycle.moving && robot->does && robot_is_down(robot);
        scene->does[i] = robot->does;
        scene->marks[i] |= (robot->does ? 0 : MARK_IDLE) | (silent ? MARK_SILENT : 0) |
                           (robot->faults.asleep ? MARK_ASLEEP : 0) |
                           (robot->faults.lying ? MARK_LYING : 0) | (held ? MARK_SUPPRESSED : 0);
    }
}

Scene scene_of_round(Playback *playback, bool viewpoints) {
    World *world = playback->run.world;
    const Model *model = &world->setup->model;
    Scene scene = open_scene(&playback->run);
    scene.round = world->round;
    scene.in_loop = model->repeat_from && world->round >= model->repeat_from;
    scene.faults = faults_text(world);
    note_turns(&scene, playback);
    bool explained =
        reasoning_applies(&playback->run) &&
        playback_confirms_all(playback, world->count > MOST_OWN_REASONS ? 16 : world->count);
    Reasoning reasoning;
    if (explained) {
        reasoning = reasoning_of_world(world, playback->run.progress.scratch);
        add_geometry(&scene, world, &reasoning);
    }
    scene.heading = copy_text(explained ? reasoning_heading(&reasoning, "\u2192").text : "");
    if (viewpoints) {
        add_viewpoints(&scene, playback, explained ? &reasoning : NULL);
        scene.sights = sights_to_json(world, scene.does);
    }
    playback_end_round(playback);
    for (size_t i = 0; i < world->count; i++) {
        scene.marks[i] |= robot_is_suppressed(&world->robots[i]) ? MARK_SUPPRESSED : 0;
    }
    close_scene(&scene, &playback->run);
    return scene;
}

Scene scene_of_still(const Run *run, bool viewpoints) {
    const Outline *outline = &run->progress.judged.outline;
    Scene scene = open_scene(run);
    scene.heading = copy_text("");
    scene.faults = copy_text("");
    scene.sights = viewpoints ? sights_to_json(run->world, scene.does) : NULL;
    if (outline->present && outline->conic.shape != SHAPE_POINT) {
        add_curve(&scene, CURVE_PATTERN, outline->conic);
    }
    close_scene(&scene, run);
    return scene;
}

bool scene_has_change(const Scene *scene) {
    for (size_t i = 0; i < scene->count; i++) {
        if (!point_equal(scene->before[i], scene->after[i]) ||
            (scene->lights_before && scene->lights_before[i] != scene->lights_after[i])) {
            return true;
        }
    }
    return false;
}

void scene_free(Scene *scene) {
    while (scene->reason_count > 0) {
        free(scene->reasons[--scene->reason_count]);
    }
    void *parts[] = {scene->heading,      scene->faults,     scene->before,  scene->after,
                     scene->destinations, scene->marks,      scene->does,    scene->lights_before,
                     scene->lights_after, scene->viewpoints, scene->uniform, scene->reasons};
    for (size_t i = 0; i < LENGTH_OF(parts); i++) {
        free(parts[i]);
    }
    json_decref(scene->sights);
    free(scene->sight.links);
    free(scene->sketch.targets);
    *scene = (Scene){0};
}
