// The target pattern through the suspects of a Type I configuration.
#pragma once

#include "robotd/algorithm/conic/span.h"
#include "robotd/algorithm/conic/suspects.h"

// Gives this wedge's share of the target, and the points that it was drawn through.
// Fails if the suspects have no pattern, or none that the configuration's symmetry allows.
bool target_of_suspects(const Configuration *configuration, const Suspects *suspects, Span *span,
                        DefiningPoints *defining, Scratch scratch);
