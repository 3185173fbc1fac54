// The timing of an animated figure, and its robots while they move.
#pragma once

#include "scheduler/render/film.h"
#include "scheduler/render/panel.h"

// When things happen in one scene, in seconds. After the moves, the view may turn to the next
// one's.
typedef struct {
    double start, move, arrive, turn, end;
} Beat;

// The scene's, after one that ended at `start`.
Beat motion_beat(const Film *film, const Scene *scene, double start, bool view_turns);

// Opens a group that shows only between these times. Where nothing plays it, it shows if it
// `stays`.
void motion_enter(Canvas *canvas, double from, double to, bool stays);

// Each robot slides to where the round leaves it, and then to that place in the `next` panel.
void motion_robots(Panel *panel, const Scene *scene, const Frame *next, Beat beat);
