// What the player in player/ is given: its page, and scenes as JSON.
#pragma once

#include "scheduler/render/scene.h"

json_t *player_scene(const Scene *scene);

// What holds for all scenes of a run: its title, its origin and its model.
json_t *player_film(const Scenario *scenario, Point origin);

// The whole page, in one file. With `live_scripts`, which end with NULL, it may also talk to the
// server that it came from.
void player_print(json_t *film, const char *const *live_scripts, FILE *file);
