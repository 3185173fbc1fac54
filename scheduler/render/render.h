// Pictures and tables from a trace, and plots of a sweep. The file's extension chooses the format.
#pragma once

#include "scheduler/render/rounds.h"
#include "scheduler/render/style.h"
#include "scheduler/sweep/totals.h"
#include "scheduler/trace/playback.h"

typedef struct {
    Rounds rounds;
    Style style;
} RenderOptions;

// Whether the format is known and at hand, and the file could be written.
bool render_check(const char *path, Error *error);

// Whether it is a format that heeds a Style.
bool render_is_figure(const char *path);

bool render_trace(const char *trace, const char *path, const RenderOptions *options, Error *error);

// The same two for a sweep. The check needs only the keys of its cells, so may come before any run.
bool render_sweep_check(const Totals *totals, const char *path, const Style *style, Error *error);
bool render_sweep(const Totals *totals, const char *path, const Style *style, Error *error);

// The formats that are not figures. Each gets a trace that has just been opened.
typedef bool Renderer(Playback *playback, const RenderOptions *options, FILE *file, Error *error);
Renderer render_html, render_csv;
