// Robots as a panel shows them: those that would hide each other share one spot.
#pragma once

#include "scheduler/render/scene.h"
#include "scheduler/render/signs.h"

enum { MOST_GUISES = 8 };

typedef struct {
    Point at;             // in the panel
    const size_t *robots; // in rising order
    size_t count;
    bool exact; // they are in the very same place
} Spot;

typedef struct {
    Spot *spots;
    size_t count;
    size_t *robots;
} Spots;

// Of the places before the round.
Spots spots_find(const Scene *scene, const Frame *frame);
void spots_free(Spots *spots);

// `lights` are the scene's, from before or after its round.
Guise guise_of(const Scene *scene, size_t robot, const int32_t *lights);

// The different ways in which its robots look; returns how many.
size_t spot_guises(const Spot *spot, const Scene *scene, Guise guises[MOST_GUISES]);

// How far from its middle the spot is drawn, where one robot has `radius`.
double spot_reach(const Spot *spot, const Scene *scene, double radius);

void spots_draw(Page *page, const Spots *spots, const Scene *scene, double radius);
