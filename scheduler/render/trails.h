// Where robots went over many rounds, as a line for each.
#pragma once

#include "scheduler/render/film.h"
#include "scheduler/render/panel.h"

// How a robot came to a stop: it is where a stretch of chosen rounds begins; by its own move; or
// the script put it there.
typedef enum { LEG_NONE, LEG_MOVE, LEG_JUMP } Leg;

typedef struct {
    Point place;
    Leg leg;
} Waypoint;

typedef struct {
    Waypoint *stops;
    size_t count;
} Trail;

typedef struct {
    Trail *trails; // of every `stride`th robot
    size_t count, stride;
    Box box;
    size_t stops;                   // in all
    size_t first_round, last_round; // of those followed; 0 if there were none
    bool has_gaps;
    size_t full_in; // the round in which there was no room for more stops, or 0
} Trails;

// Reads the trace through. The film gets one scene: where the last chosen round left everyone.
// Free both even after a failure.
bool trails_follow(Playback *playback, const Rounds *rounds, Trails *trails, Film *film,
                   Error *error);
void trails_free(Trails *trails);

// With `numbered`, each start has its robot's number.
void trails_draw(const Trails *trails, Panel *panel, bool numbered);

// Which rounds are shown, and what is left out of them or "". The caller frees each.
char *trails_heading(const Trails *trails);
char *trails_omission(const Trails *trails);
