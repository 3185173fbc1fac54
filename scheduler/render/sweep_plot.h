// A sweep as charts: success and rounds, against a key that was varied.
#pragma once

#include "scheduler/render/canvas.h"
#include "scheduler/render/style.h"
#include "scheduler/sweep/totals.h"

// Free the canvas even after a failure.
bool sweep_plot_draw(const Totals *totals, const Style *style, Canvas *canvas, Error *error);
