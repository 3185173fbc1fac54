// Pictures and tables from a trace. The output's extension chooses the format.
#pragma once

#include "scheduler/render/rounds.h"
#include "scheduler/trace/playback.h"

typedef struct {
    Rounds rounds;
} RenderOptions;

// Whether the format is known and the file could be written.
bool render_check(const char *path, Error *error);

bool render_trace(const char *trace, const char *path, const RenderOptions *options, Error *error);

// One for each format. Each gets a trace that has just been opened.
typedef bool Renderer(Playback *playback, const RenderOptions *options, FILE *file, Error *error);
Renderer render_svg, render_html, render_csv;
