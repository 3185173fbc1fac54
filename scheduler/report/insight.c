#include "scheduler/report/insight.h"

#include "common/geometry/tolerance.h"
#include "common/memory.h"
#include "scheduler/report/shape.h"
#include "scheduler/world/obstacle.h"

#include <stdio.h>

Scratch insight_scratch_new(size_t robots) { return scratch_new(2 * robots); }

// For f = 5 the algorithm has no need to know a parabola from its neighbours, but a reader has.
static void name_parabola(Conic *conic) {
    if (conic->shape >= SHAPE_ELLIPSE) {
        Curve curve = curve_of(conic);
        conic->shape = fabs(curve.squash) < ON_PATTERN * lesser(1, curve.semi_latus)
                           ? SHAPE_PARABOLA
                           : conic->shape;
    }
}

static Insight decide(const World *world, const Point *look, const Frame *frame, Scratch scratch) {
    Insight insight = {.faults = world->scenario->faults};
    Decision *decision = &insight.decision;
    conic_decide(&(View){insight.faults, look, world->count}, decision, scratch);
    name_parabola(&decision->current);
    name_parabola(&decision->uniform.span.conic);
    insight.canonical = frame_compose(frame, &decision->symmetry.frame);
    decision->destination = frame_out(frame, decision->destination);
    return insight;
}

static void sort_suspects(Suspects *suspects) {
    robot_list_sort(&(RobotList){suspects->robots, suspects->off_count});
    robot_list_sort(&(RobotList){suspects->robots + suspects->off_count,
                                 suspects->count - suspects->off_count});
}

Insight insight_of_world(const World *world, Scratch scratch) {
    Frame frame = frame_make(world->positions[0], (Point){1, 0}, 1);
    Point *look = scratch_take(&scratch, world->count, sizeof *look);
    for (size_t i = 0; i < world->count; i++) {
        look[i] = frame_in(&frame, world->positions[i]);
    }
    Insight insight = decide(world, look, &frame, scratch);
    sort_suspects(&insight.decision.suspects);
    return insight;
}

Insight insight_of_robot(World *world, size_t robot, Point *look, Scratch scratch) {
    look = look ? look : scratch_take(&scratch, world->count, sizeof *look);
    size_t *order = scratch_take(&scratch, world->count, sizeof *order);
    world_look(world, robot, look);
    world_look_order(world, robot, order);
    Insight insight = decide(world, look, &world->robots[robot].frame, scratch);
    Suspects *suspects = &insight.decision.suspects;
    for (size_t i = 0; i < suspects->count; i++) {
        suspects->robots[i] = order[suspects->robots[i]];
    }
    sort_suspects(suspects);
    return insight;
}

Conic insight_pattern(const Insight *self) {
    return conic_out(&self->canonical, self->decision.current);
}

Conic insight_target(const Insight *self) {
    return conic_out(&self->canonical, self->decision.uniform.span.conic);
}

size_t insight_uniform_count(const Insight *self) {
    return self->decision.uniform.count * symmetry_size(&self->decision.symmetry);
}

Point insight_uniform_point(const Insight *self, size_t index) {
    const UniformPoints *uniform = &self->decision.uniform;
    Point point = uniform_point(uniform, index % uniform->count);
    return frame_out(&self->canonical,
                     symmetry_apply(&self->decision.symmetry, index / uniform->count, point));
}

const char *insight_type_name(const Insight *self) {
    static const char *const NAMES[] = {"terminal", "Type I", "Type O"};
    return NAMES[self->decision.type];
}

Phrase insight_heading(const Insight *self, const char *arrow) {
    Phrase phrase = {"terminal"};
    if (self->decision.type != TYPE_TERMINAL) {
        snprintf(phrase.text, sizeof phrase.text, "%s %s %s", insight_type_name(self), arrow,
                 SHAPE_NAMES[self->decision.uniform.span.conic.shape]);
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

static void reason_type_i(const Insight *self, FILE *file) {
    static const char *const SPANS[] = {
        [SPAN_SEGMENT] = "between the outermost two",
        [SPAN_PERIMETER] = "all round it",
        [SPAN_LATUS_RECTUM] = "between the ends of its latus rectum",
        [SPAN_AMONG_PINS] = ("on an arc between two of them, since the paper's span would be too "
                             "large, small or uncertain to agree on")};
    const Decision *decision = &self->decision;
    const Suspects *suspects = &decision->suspects;
    size_t astray = suspects->count - suspects->off_count;
    fprintf(file, "Type I: all robots but %s are on %s.",
            robot_names(suspects->robots, suspects->off_count).text,
            shape_with_article(decision->current.shape));
    if (astray > 0) {
        fprintf(file, " Robot%s %s %s on it, but off its uniform points.", astray > 1 ? "s" : "",
                robot_names(suspects->robots + suspects->off_count, astray).text,
                astray > 1 ? "are" : "is");
    }
    fprintf(file, " The target is %s through the suspects%s, with %zu uniform points %s.",
            shape_with_article(decision->uniform.span.conic.shape),
            decision->pins.count > suspects->count
                ? " and some padding, since they are fewer than f"
                : "",
            insight_uniform_count(self), SPANS[decision->uniform.span.kind]);
}

char *insight_reasoning(const Insight *self) {
    static const char *const GATHERING[] = {
        "Terminal: everyone is at one point, so it stays.",
        "Type I: there are only two places, so it goes to the other.",
        "Type O: it goes to the centre of the smallest enclosing circle."};
    const Decision *decision = &self->decision;
    if (self->faults == 1) {
        return copy_text(GATHERING[decision->type]);
    }
    char *text = NULL;
    size_t size = 0;
    FILE *file = required(open_memstream(&text, &size));
    if (decision->type == TYPE_TERMINAL) {
        fprintf(file, "Terminal: everyone is on %s, so it stays.",
                shape_with_article(decision->current.shape));
    } else if (decision->type == TYPE_I) {
        reason_type_i(self, file);
    } else {
        fprintf(
            file,
            "Type O: no pattern holds all but %zu robots and leads to a target. Everyone leaves "
            "the smallest enclosing circle for %s with %zu uniform points; whoever stays behind "
            "has crashed.",
            self->faults, shape_with_article(decision->uniform.span.conic.shape),
            insight_uniform_count(self));
    }
    return required(fclose(file) == 0 ? text : NULL);
}

json_t *symmetry_to_json(const Symmetry *symmetry) {
    return json_pack("{sI sb}", "rotation", (json_int_t)symmetry->order, "mirror",
                     symmetry->mirrored);
}
