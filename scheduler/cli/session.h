// `scheduler run`: a run together with its robots, trace, console and control socket.
#pragma once

#include "scheduler/remote/launcher.h"
#include "scheduler/run/run.h"
#include "scheduler/web/live_page.h"

typedef struct {
    LaunchOptions launch;
    const char *trace; // a path, "-" or NULL
    Scenario *fresh;   // the run's, unless it is resumed
    bool resumed;
    off_t keep; // of a resumed trace: how many bytes stay
    const char **renders;
    size_t render_count;
    const char *control; // a socket's path, or NULL
    bool paused, stay;
    const LivePageOptions *page; // or NULL; it needs `stay`
    bool json, quiet;
    bool count_only; // stop once the options have been checked, and print n
} SessionOptions;

// Plays the run to its end and reports it; returns the exit status.
int session_play(Run *run, const SessionOptions *options);
