// What `run` prints at the end.
#pragma once

#include "scheduler/net/hub.h"
#include "scheduler/run/run.h"

#include <jansson.h>

// Round times go to a temporary file while it takes them, so that a long run's memory stays flat.
typedef struct {
    double start_seconds;
    FILE *file;
    size_t filed;
    double *recent;
    size_t recent_count;
} Timings;

void timings_add(Timings *timings, double seconds);
void timings_free(Timings *timings);

// `hub` may be NULL. With `plot`, and on a terminal, the swarm is drawn first.
void summary_print(const Run *run, const Hub *hub, bool plot);
void summary_print_json(json_t *end, const Run *run, Timings *timings, const Hub *hub);

// On standard error, so that an unplanned loss is never a quiet success.
void summary_warn_of_losses(const Run *run, const Swarm *swarm);

// "formed a circle in 2 rounds", or "unsolvable: ...", from an end record. The caller frees it.
char *summary_headline(const json_t *end);

// The expectations that an end record says were missed, in one line, or "". The caller frees it.
char *summary_unmet(const json_t *end);

// How a page or a figure tells the end. A missed expectation comes before the outcome.
typedef struct {
    char *verdict, *detail; // the caller frees them
    bool is_good;
    bool has_missed; // an expectation
} Banner;

Banner summary_banner(const json_t *end);
