// The flags that shape a figure of a run, and those that ask for a plot of a sweep.
#pragma once

#include "scheduler/cli/command.h"
#include "scheduler/render/render.h"

extern const Flag FIGURE_FLAGS[], PLOT_FLAGS[];

#define PLOT_GROUP                                                                                 \
    { "A plot:", PLOT_FLAGS }

// Without `has_figure` among the outputs, these flags would do nothing, and are refused.
bool figure_style_from(const Arguments *arguments, bool has_figure, Style *style, Error *error);

// The check needs only the keys of the cells. Each does nothing without --plot.
bool plots_check(const Arguments *arguments, const Totals *totals, Error *error);
bool plots_write(const Arguments *arguments, const Totals *totals, Error *error);
// Those two see to the file of --table as well.
