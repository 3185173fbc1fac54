// Figures of a run: a panel for each round, or its whole trajectories in one.
#pragma once

#include "scheduler/render/canvas.h"
#include "scheduler/render/rounds.h"
#include "scheduler/render/style.h"
#include "scheduler/trace/playback.h"

// Reads the trace through. Free the canvas even after a failure.
bool figure_draw(Playback *playback, const Rounds *rounds, const Style *style, Canvas *canvas,
                 Error *error);
