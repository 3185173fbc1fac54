#include "scheduler/search/story.h"

#include "scheduler/world/script.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { MOST_TOLD_ROBOTS = 4 };

typedef struct {
    char text[1000];
} Line;

PRINTF_LIKE(2) static void say(Line *line, const char *format, ...) {
    size_t used = strlen(line->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line->text + used, sizeof line->text - used, format, arguments);
    va_end(arguments);
}

// Without the dust that a private frame leaves on a 0.
static void say_place(Line *line, const World *world, const char *words, Point place) {
    double dust = 1e-13 * world_start_extent(world);
    say(line, "%s (%.6g, %.6g)", words, fabs(place.x) <= dust ? 0 : place.x,
        fabs(place.y) <= dust ? 0 : place.y);
}

void story_tell_start(Notes *story, const World *world) {
    Line line = {""};
    for (size_t i = 0; i < world->count && world->count <= MOST_TOLD_ROBOTS; i++) {
        say(&line, "%srobot %zu%s", i ? "; " : "", i,
            world->robots[i].byzantine ? ", Byzantine," : "");
        say_place(&line, world, world->robots[i].crashed ? ", crashed, at" : " at",
                  world->shown[i]);
        if (world->setup->model.colours) {
            say(&line, " in colour %d", world->robots[i].light);
        }
    }
    if (line.text[0]) {
        notes_add(story, "start: %s", line.text);
    }
}

static void say_senses(Line *line, const World *world, size_t robot) {
    const Step *compass = script_step_on(world, &COMPASS_ACTION, robot);
    const Step *error = script_step_on(world, &ERROR_ACTION, robot);
    if (compass && compass->amount != 0) {
        say(line, " (compass %+g)", compass->amount);
    }
    if (error && !point_equal(*error->points, (Point){0, 0})) {
        say(line, " (error %g, %g)", error->points->x, error->points->y);
    }
}

static void say_turn(Line *line, const World *before, const World *after, size_t index) {
    const RobotState *robot = &after->robots[index];
    bool moved = !point_equal(before->positions[index], after->positions[index]);
    bool looked = robot->does & DOES_LOOK;
    const char *and = "";
    if (looked && !(robot->does & DOES_MOVE) && robot->cycle.moving) {
        say_place(line, after, " looks and aims at", world_shown_destination(after, index));
        and = ", and";
    } else if (looked && !moved) {
        say(line, " looks and stays");
        and = ", and";
    } else if (moved) {
        say_place(line, after, robot->does & DOES_MOVE ? " moves to" : " gets half way, to",
                  after->shown[index]);
        and = ", and";
    }
    if (looked && point_distance(robot->cycle.end, robot->destination) > 0) {
        say(line, ", stopped after delta");
    }
    if (robot->light != before->robots[index].light) {
        say(line, "%s shows colour %d", and, robot->light);
    } else if (!and[0]) {
        say(line, robot->does & DOES_COMPUTE ? " computes" : " has no move to make");
    }
}

void story_tell_round(Notes *story, const World *before, const World *after) {
    Line line = {""};
    size_t waking = 0;
    for (size_t i = 0; i < after->count; i++) {
        waking += after->robots[i].does && !after->robots[i].crashed;
        if (after->robots[i].crashed && !before->robots[i].crashed) {
            say(&line, "; robot %zu crashes", i);
        }
    }
    for (size_t i = 0; i < after->count && waking <= MOST_TOLD_ROBOTS; i++) {
        if (after->robots[i].does && !after->robots[i].crashed) {
            say(&line, "; robot %zu", i);
            say_senses(&line, after, i);
            say_turn(&line, before, after, i);
            if (world_why(after, i)) {
                say(&line, " (\"%s\")", world_why(after, i)->text);
            }
        }
    }
    if (waking > MOST_TOLD_ROBOTS) {
        say(&line, "; %zu robots step, and %zu of them move", waking, after->movers);
    }
    notes_add(story, "round %zu: %s", after->round, line.text[0] ? line.text + 2 : "nobody steps");
}
