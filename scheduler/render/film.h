// The scenes of a whole trace, with its title and verdict.
#pragma once

#include "scheduler/render/rounds.h"
#include "scheduler/render/scene.h"
#include "scheduler/report/summary.h"

typedef struct {
    const Scenario *scenario;
    const Model *model; // for `visibility`, `colours`, the schedule and the loop of turns
    Point origin;
    Scene *scenes;
    size_t count;
    char *title;
    Banner banner;
    char *setting;  // the algorithm and the model, in a line
    char *omission; // which rounds there was no room for, or ""
} Film;

typedef struct {
    const Rounds *rounds;
    size_t most_scenes;
    bool viewpoints;
    size_t highlights; // unless rounds are chosen, about so many scenes sum up the run; 0 for all
    bool sight;        // whether scenes get their lines of sight,
    size_t eye;        // and from which robot
} FilmOptions;

// Reads the trace through. Free the film even after a failure.
bool film_shoot(Playback *playback, const FilmOptions *options, Film *film, Error *error);
void film_free(Film *film);

// For whoever reads the trace and shoots scenes in another way. The film takes over each scene.
void film_open(Film *film, const Playback *playback);
void film_add(Film *film, Scene scene);
bool film_close(Film *film, const Playback *playback, const Rounds *rounds, Error *error);
