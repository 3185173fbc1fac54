// What stands above a panel: its round, who steps, and the faults.
#pragma once

#include "scheduler/render/page.h"
#include "scheduler/render/scene.h"

// Whether the scene is of the first time through the turns that repeat.
bool scene_is_first_loop(const Scene *scene, const Model *model);

// Writes it under `at`, and returns its height.
double caption_write(Canvas *canvas, const Theme *theme, Point at, double width, const Scene *scene,
                     const Model *model);
