// What is written beside robots: their numbers, how many share a spot, and what ails them.
#pragma once

#include "scheduler/render/spots.h"
#include "scheduler/render/style.h"

enum { MOST_NEW_LIGHTS = 3, MOST_OBSTACLES = 600 };

typedef struct {
    char text[96];
    Point size; // with the new lights
    Point at;   // its top left corner, once placed
    Point anchor;
    double reach; // of the marker at the anchor
    int32_t new_lights[MOST_NEW_LIGHTS];
    size_t new_light_count;
    bool quiet;
} TextLabel;

// A marker or a line that a label should not cover. A marker's ends are equal.
typedef struct {
    Point from, to;
    double reach;
} Obstacle;

typedef struct {
    TextLabel *labels;
    size_t count;
    Obstacle *obstacles;
    size_t obstacle_count;
} Labels;

// Whether every robot of so many gets its number.
bool numbers_all(Numbering numbering, size_t robots);

// One for each spot that has something to say. Robot `eye`, if there is one, is numbered.
void labels_of_spots(Labels *self, Page *page, const Spots *spots, const Scene *scene,
                     Numbering numbering, size_t eye, double radius);

void labels_add(Labels *self, TextLabel label);
void labels_avoid(Labels *self, Obstacle obstacle);

// Finds each a place in a panel of this size, and clears the paper there.
void labels_place(Labels *self, Page *page, Point size);
void labels_write(const Labels *self, Page *page);

void labels_free(Labels *self);
