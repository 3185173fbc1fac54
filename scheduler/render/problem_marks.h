// What a panel shows of the problem: the target pattern, the robots' discs, and a breach.
#pragma once

#include "scheduler/render/panel.h"

// Goes beneath the moves.
void panel_sketch(Panel *self, const Scene *scene);

// Goes above the moves, and before the robots, whose labels avoid it.
void panel_breach(Panel *self, const Scene *scene);
