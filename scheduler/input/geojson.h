// GeoJSON: points and multipoints, alone or in features and collections.
#pragma once

#include "common/notes.h"
#include "scheduler/input/document.h"
#include "scheduler/input/positions.h"

bool is_geojson(const Node *node);

// Takes one object, or a list of them. A feature's properties may say that it has crashed.
bool geojson_read(const Node *node, const char *instant, Positions *positions, Notes *notes,
                  Error *error);
