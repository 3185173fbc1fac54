// All that a picture shows of a run, in the world's own coordinates.
#pragma once

#include "common/geometry/enclosing.h"
#include "scheduler/render/render.h"

enum { MARK_CRASHED = 1, MARK_SUPPRESSED = 2, MARK_SILENT = 4, MARK_SUSPECT = 8 };

// One robot's side of a round.
typedef struct {
    Frame frame;
    size_t reason; // an index into the scene's
    size_t rank;   // its uniform point, from 1; 0 for none
} Viewpoint;

typedef struct {
    size_t round; // 0 for the closing scene, which shows where the last round left everyone
    char *heading, *faults;
    Point *before, *after, *destinations;
    unsigned char *marks;
    Box box; // of what is worth seeing
    bool has_circle, has_pattern, has_target;
    Circle circle;
    Conic pattern, target;
    Point *uniform;
    size_t uniform_count;
    Viewpoint *viewpoints; // or NULL
    char **reasons;
    size_t reason_count;
} Scene;

typedef struct {
    const Scenario *scenario;
    Point origin;
    Scene *scenes;
    size_t count;
    char *title, *verdict, *detail;
    char *omission; // which rounds there was no room for, or ""
    bool formed;
} Film;

typedef struct {
    RoundRange range;
    size_t most_scenes;
    bool viewpoints;
} FilmOptions;

// Reads the trace through. Free the film even after a failure.
bool film_shoot(Playback *playback, const FilmOptions *options, Film *film, Error *error);
void film_free(Film *film);
