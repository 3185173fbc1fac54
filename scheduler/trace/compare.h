// The first difference between a record of a trace and the same record made again.
#pragma once

#include <jansson.h>
#include <stdbool.h>

// `size` is the swarm's, which says what is only rounding; 0 asks for the same bits.
// Gives `field`, `recorded`, `replayed` and perhaps `robot`; NULL if there is no difference.
json_t *records_compare(json_t *recorded, json_t *replayed, size_t robots, double size);
