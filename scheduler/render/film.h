// The scenes of a whole trace, with its title and verdict.
#pragma once

#include "scheduler/render/rounds.h"
#include "scheduler/render/scene.h"

typedef struct {
    const Scenario *scenario;
    const Model *model; // for `visibility`, `colours`, the schedule and the loop of turns
    Point origin;
    Scene *scenes;
    size_t count;
    char *title, *verdict, *detail;
    char *omission; // which rounds there was no room for, or ""
    bool formed;
} Film;

typedef struct {
    const Rounds *rounds;
    size_t most_scenes;
    bool viewpoints;
} FilmOptions;

// Reads the trace through. Free the film even after a failure.
bool film_shoot(Playback *playback, const FilmOptions *options, Film *film, Error *error);
void film_free(Film *film);
