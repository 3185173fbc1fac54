// A scenario as JSON, which decodes to the same scenario.
#pragma once

#include "scheduler/scenario/scenario.h"

#include <jansson.h>

json_t *step_to_json(const Step *step);

// Adds the scenario's keys to `object`. A trace calls its positions "positions"; a file, "robots".
void scenario_to_json(const Scenario *scenario, const char *positions_key, json_t *object);

json_t *point_to_json(Point point);
json_t *points_to_json(const Point *points, size_t count);
json_t *robots_to_json(const size_t *robots, size_t count);

static inline json_t *size_to_json(uint64_t value) { return json_integer((json_int_t)value); }
