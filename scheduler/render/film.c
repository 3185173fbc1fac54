#include "scheduler/render/film.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/report/explanation.h"
#include "scheduler/report/summary.h"
#include "scheduler/trace/records.h"
#include "scheduler/trace/shape.h"
#include "scheduler/world/frames.h"

// Each robot's own reasoning costs a whole compute. Past this many, one stands for all.
enum { MOST_OWN_REASONS = 3000 };

static Point *copy_points(const Point *points, size_t count) {
    return memcpy(allocate(count, sizeof *points), points, count * sizeof *points);
}

static void include(Box *box, Point point) {
    *box = box_around((Point[]){box->low, box->high, point}, 3);
}

static Scene *open_scene(Film *film, const World *world) {
    film->scenes = grow(film->scenes, film->count, sizeof(Scene));
    Scene *scene = &film->scenes[film->count++];
    *scene = (Scene){.before = copy_points(world->positions, world->count),
                     .after = copy_points(world->positions, world->count),
                     .destinations = copy_points(world->positions, world->count),
                     .marks = allocate(world->count, 1),
                     .box = box_around(world->positions, world->count)};
    for (size_t i = 0; i < world->count; i++) {
        scene->marks[i] = robot_is_down(&world->robots[i]) ? MARK_CRASHED : 0;
    }
    return scene;
}

static void add_geometry(Scene *scene, const World *world, const Reasoning *reasoning) {
    const ConicPlan *plan = &reasoning->plan;
    scene->has_circle = plan->type != TYPE_TERMINAL;
    scene->circle = enclosing_circle(world->positions, world->count);
    if (plan->type == TYPE_O) {
        Point reach = {scene->circle.radius, scene->circle.radius};
        include(&scene->box, point_add(scene->circle.centre, reach));
        include(&scene->box, point_sub(scene->circle.centre, reach));
    }
    scene->has_pattern = reasoning_has_pattern(reasoning);
    scene->has_target = reasoning_has_target(reasoning);
    if (scene->has_pattern) {
        scene->pattern = reasoning_pattern(reasoning);
    }
    if (scene->has_target) {
        scene->target = reasoning_target(reasoning);
        scene->uniform_count = reasoning_uniform_count(reasoning);
        scene->uniform = allocate(scene->uniform_count, sizeof(Point));
    }
    for (size_t i = 0; i < scene->uniform_count; i++) {
        scene->uniform[i] = reasoning_uniform_point(reasoning, i);
        include(&scene->box, scene->uniform[i]);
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

static void shoot_round(Film *film, Playback *playback, bool viewpoints) {
    World *world = playback->run.world;
    Scene *scene = open_scene(film, world);
    scene->round = world->round;
    scene->faults = faults_text(world);
    bool explained =
        reasoning_applies(&playback->run) &&
        playback_confirms_all(playback, world->count > MOST_OWN_REASONS ? 16 : world->count);
    Reasoning reasoning;
    if (explained) {
        reasoning = reasoning_of_world(world, playback->run.progress.scratch);
        add_geometry(scene, world, &reasoning);
    }
    scene->heading = copy_text(explained ? reasoning_heading(&reasoning, "\u2192").text : "");
    if (viewpoints) {
        add_viewpoints(scene, playback, explained ? &reasoning : NULL);
    }
    playback_end_round(playback);
    for (size_t i = 0; i < world->count; i++) {
        const RobotState *robot = &world->robots[i];
        scene->after[i] = world->positions[i];
        scene->destinations[i] = robot->answered ? robot->destination : world->positions[i];
        scene->marks[i] |= (robot_is_suppressed(robot) ? MARK_SUPPRESSED : 0) |
                           (robot->answered ? 0 : MARK_SILENT);
        include(&scene->box, world->positions[i]);
    }
}

static void shoot_closing(Film *film, const Run *run) {
    const Outline *outline = &run->progress.outline;
    Scene *scene = open_scene(film, run->world);
    scene->heading = copy_text("");
    scene->faults = copy_text("");
    scene->has_pattern = outline->present && outline->conic.shape != SHAPE_POINT;
    scene->pattern = outline->conic;
}

// A gathered swarm has no size of its own, so it keeps the view that it gathered in.
static void widen_points(Film *film) {
    for (size_t i = 1; i < film->count; i++) {
        Box *box = &film->scenes[i].box;
        if (point_equal(box->low, box->high)) {
            Point at = box->low;
            *box = film->scenes[i - 1].box;
            include(box, at);
        }
    }
}

static void add_credits(Film *film, const json_t *end) {
    const Scenario *scenario = film->scenario;
    film->title = scenario->name ? copy_text(scenario->name)
                                 : format_text("%zu robots, f = %zu", scenario->setup.count,
                                               scenario->setup.faults);
    film->verdict =
        end ? summary_headline(end) : copy_text("the trace breaks off before its end record");
    film->detail = shape_parameters_text(end);
    film->formed = strcmp(json_member_text(end, "outcome"), OUTCOME_NAMES[OUTCOME_FORMED]) == 0;
}

bool film_shoot(Playback *playback, const FilmOptions *options, Film *film, Error *error) {
    const World *world = playback->run.world;
    *film = (Film){.scenario = &playback->scenario, .origin = world->origin};
    size_t last_shot = 0;
    bool ok = true;
    while ((ok = playback_begin_round(playback, error)) && !playback->at_end) {
        bool wanted = world->round >= options->range.first && world->round <= options->range.last &&
                      film->count + 1 < options->most_scenes;
        last_shot = wanted ? world->round : last_shot;
        if (wanted) {
            shoot_round(film, playback, options->viewpoints);
        } else {
            playback_end_round(playback);
        }
    }
    if (!ok || !playback_reached(playback, options->range.first, error)) {
        return false;
    }
    size_t last_wanted = options->range.last < world->round ? options->range.last : world->round;
    if (last_wanted == world->round &&
        (last_shot < world->round || world->movers > 0 || film->count == 0)) {
        shoot_closing(film, &playback->run);
    }
    film->omission = last_shot < last_wanted
                         ? format_text("Rounds %zu to %zu are left out; choose them with --rounds.",
                                       last_shot + 1, last_wanted)
                         : copy_text("");
    widen_points(film);
    add_credits(film, playback->record);
    return true;
}

void film_free(Film *film) {
    for (Scene *scene = film->scenes; film->count > 0; film->count--, scene++) {
        while (scene->reason_count > 0) {
            free(scene->reasons[--scene->reason_count]);
        }
        void *parts[] = {scene->heading, scene->faults,       scene->before,
                         scene->after,   scene->destinations, scene->marks,
                         scene->uniform, scene->viewpoints,   scene->reasons};
        for (size_t i = 0; i < LENGTH_OF(parts); i++) {
            free(parts[i]);
        }
    }
    free(film->scenes);
    free(film->title);
    free(film->verdict);
    free(film->detail);
    free(film->omission);
    *film = (Film){0};
}
