#include "scheduler/report/reasoning.h"

#include "common/geometry/tolerance.h"
#include "common/memory.h"
#include "scheduler/trace/shape.h"

#include <stdio.h>

bool reasoning_applies(const Run *run) {
    const char *name = lineup_common_name(&run->lineup);
    return name && algorithm_named(name) == &CONIC_ALGORITHM &&
           goal_named(run->scenario->goal->name) == &CONIC_GOAL &&
           model_shows_all(&run->world->setup->model);
}

// For f = 5 the algorithm has no need to know a parabola from its neighbours, but a reader has.
static void name_parabola(Conic *conic) {
    if (conic->shape >= SHAPE_ELLIPSE) {
        Curve curve = curve_of(conic);
        conic->shape = fabs(curve.squash) < ON_PATTERN * lesser(1, curve.semi_latus)
                           ? SHAPE_PARABOLA
                           : conic->shape;
    }
}

static Reasoning decide(const View *view, const Frame *frame, Scratch scratch) {
    Reasoning reasoning = {.faults = view->faults};
    ConicPlan *plan = &reasoning.plan;
    conic_plan(view, plan, scratch);
    name_parabola(&plan->current);
    name_parabola(&plan->uniform.span.conic);
    reasoning.canonical = frame_compose(frame, &plan->symmetry.frame);
    plan->destination = frame_out(frame, plan->destination);
    return reasoning;
}

static void sort_suspects(Suspects *suspects) {
    robot_list_sort(&(RobotList){suspects->robots, suspects->off_count});
    robot_list_sort(&(RobotList){suspects->robots + suspects->off_count,
                                 suspects->count - suspects->off_count});
}

Reasoning reasoning_of_world(const World *world, Scratch scratch) {
    Frame frame = frame_make(world->positions[0], (Point){1, 0}, 1);
    Point *look = scratch_take(&scratch, world->count, sizeof *look);
    for (size_t i = 0; i < world->count; i++) {
        look[i] = frame_in(&frame, world->positions[i]);
    }
    Reasoning reasoning =
        decide(&(View){.faults = world->setup->faults, .points = look, .count = world->count},
               &frame, scratch);
    sort_suspects(&reasoning.plan.suspects);
    return reasoning;
}

Reasoning reasoning_of_robot(const World *world, size_t robot, const LookSpace *space) {
    View view = world_look(world, robot, space);
    world_look_order(world, robot, space);
    Reasoning reasoning = decide(&view, &world->robots[robot].frame, space->scratch);
    Suspects *suspects = &reasoning.plan.suspects;
    for (size_t i = 0; i < suspects->count; i++) {
        suspects->robots[i] = space->robots[suspects->robots[i]];
    }
    sort_suspects(suspects);
    return reasoning;
}

Conic reasoning_pattern(const Reasoning *self) {
    return conic_out(&self->canonical, self->plan.current);
}

Conic reasoning_target(const Reasoning *self) {
    return conic_out(&self->canonical, self->plan.uniform.span.conic);
}

size_t reasoning_uniform_count(const Reasoning *self) {
    return self->plan.uniform.count * symmetry_size(&self->plan.symmetry);
}

Point reasoning_uniform_point(const Reasoning *self, size_t index) {
    const UniformPoints *uniform = &self->plan.uniform;
    Point point = uniform_point(uniform, index % uniform->count);
    return frame_out(&self->canonical,
                     symmetry_apply(&self->plan.symmetry, index / uniform->count, point));
}

const char *reasoning_type_name(const Reasoning *self) {
    static const char *const NAMES[] = {"terminal", "Type I", "Type O"};
    return NAMES[self->plan.type];
}

Phrase reasoning_heading(const Reasoning *self, const char *arrow) {
    Phrase phrase = {"terminal"};
    if (self->plan.type != TYPE_TERMINAL) {
        snprintf(phrase.text, sizeof phrase.text, "%s %s %s", reasoning_type_name(self), arrow,
                 SHAPE_NAMES[self->plan.uniform.span.conic.shape]);
    }
    return phrase;
}

Phrase symmetry_text(const Symmetry *symmetry) {
    Phrase result;
    if (symmetry->order == 1) {
        snprintf(result.text, sizeof result.text, "%s",
                 symmetry->mirrored ? "one mirror" : "asymmetric");
    } else {
        snprintf(result.text, sizeof result.text, "%zu-fold rotation%s", symmetry->order,
                 symmetry->mirrored ? " with mirrors" : "");
    }
    return result;
}

static void reason_type_i(const Reasoning *self, FILE *file) {
    static const char *const SPANS[] = {
        [SPAN_SEGMENT] = "between the outermost two",
        [SPAN_PERIMETER] = "all round it",
        [SPAN_LATUS_RECTUM] = "between the ends of its latus rectum",
        [SPAN_BETWEEN_POINTS] =
            ("on an arc between two of them, since the paper's span would be too "
             "large, small or uncertain to agree on")};
    const ConicPlan *plan = &self->plan;
    const Suspects *suspects = &plan->suspects;
    size_t astray = suspects->count - suspects->off_count;
    fprintf(file, "Type I: all robots but %s are on %s.",
            robot_names(suspects->robots, suspects->off_count).text,
            shape_with_article(plan->current.shape));
    if (astray > 0) {
        fprintf(file, " Robot%s %s %s on it, but off its uniform points.", astray > 1 ? "s" : "",
                robot_names(suspects->robots + suspects->off_count, astray).text,
                astray > 1 ? "are" : "is");
    }
    fprintf(file, " The target is %s through the suspects%s, with %zu uniform points %s.",
            shape_with_article(plan->uniform.span.conic.shape),
            plan->defining.count > suspects->count
                ? " and some padding, since they are fewer than f"
                : "",
            reasoning_uniform_count(self), SPANS[plan->uniform.span.kind]);
}

char *reasoning_text(const Reasoning *self) {
    static const char *const GATHERING[] = {
        "Terminal: everyone is at one point, so it stays.",
        "Type I: there are only two places, so it goes to the other.",
        "Type O: it goes to the centre of the smallest enclosing circle."};
    const ConicPlan *plan = &self->plan;
    if (self->faults == 1) {
        return copy_text(GATHERING[plan->type]);
    }
    Draft draft;
    FILE *file = draft_open(&draft);
    if (plan->type == TYPE_TERMINAL) {
        fprintf(file, "Terminal: everyone is on %s, so it stays.",
                shape_with_article(plan->current.shape));
    } else if (plan->type == TYPE_I) {
        reason_type_i(self, file);
    } else {
        fprintf(
            file,
            "Type O: no pattern holds all but %zu robots and leads to a target. Everyone leaves "
            "the smallest enclosing circle for %s with %zu uniform points; whoever stays behind "
            "has crashed.",
            self->faults, shape_with_article(plan->uniform.span.conic.shape),
            reasoning_uniform_count(self));
    }
    return draft_close(&draft);
}

json_t *symmetry_to_json(const Symmetry *symmetry) {
    return json_pack("{sI sb}", "rotation", (json_int_t)symmetry->order, "mirror",
                     symmetry->mirrored);
}
