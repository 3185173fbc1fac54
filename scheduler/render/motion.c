#include "scheduler/render/motion.h"

#include "scheduler/render/spots.h"

// In seconds. A film of many rounds is played faster, but its last scene is held as long.
static const double LOOK = 1.3, MOVE = 1.5, TURN = 0.8, HOLD = 3.5;
enum { UNHURRIED_SCENES = 6 };

Beat motion_beat(const Film *film, const Scene *scene, double start, bool view_turns) {
    double pace = lesser(1, greater(0.15, UNHURRIED_SCENES / (double)film->count));
    Beat beat = {.start = start, .move = start + pace * LOOK};
    beat.arrive = beat.move + (scene_has_change(scene) ? pace * MOVE : 0);
    beat.turn = beat.arrive + (scene == &film->scenes[film->count - 1] ? HOLD : pace * LOOK / 4);
    beat.end = beat.turn + (view_turns ? pace * TURN : 0);
    beat.move = scene_has_change(scene) ? beat.move : beat.turn;
    beat.arrive = greater(beat.arrive, beat.move);
    return beat;
}

void motion_enter(Canvas *canvas, double from, double to, bool stays) {
    canvas_enter_cued(canvas, stays ? INK_SHOW : INK_REVEAL, (Point){0, 0}, from, to);
}

static bool enter_slide(Canvas *canvas, Point way, double from, double to) {
    bool shows = to > from && point_finite(way) && point_length(way) > 0.05;
    if (shows) {
        canvas_enter_cued(canvas, INK_SLIDE, way, from, to);
    }
    return shows;
}

void motion_robots(Panel *panel, const Scene *scene, const Frame *next, Beat beat) {
    Canvas *canvas = &panel->page->canvas;
    motion_enter(canvas, beat.move, beat.end, false);
    for (size_t i = 0; i < scene->count; i++) {
        Point at = frame_in(&panel->frame, scene->before[i]);
        Point to = frame_in(&panel->frame, scene->after[i]);
        Point turned = frame_in(next, scene->after[i]);
        int groups = enter_slide(canvas, point_sub(to, at), beat.move, beat.arrive);
        groups += enter_slide(canvas, point_sub(turned, to), beat.turn, beat.end);
        draw_robot(panel->page, guise_of(scene, i, scene->lights_after), at, panel->radius);
        while (groups-- > 0) {
            canvas_leave(canvas);
        }
    }
    canvas_leave(canvas);
}
