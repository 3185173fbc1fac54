// The other ways in which a look could have come: in any frame, and in any order. Way 0 is the look
// as it is. The first few are spread out, and later ones fill the gaps between them and include the
// frames that programs trip on.
#pragma once

#include "common/geometry/frame.h"
#include "scheduler/search/stored_look.h"

Frame way_frame(const Look *look, size_t way);

// The view in that way, held by `points` and `lights`.
View way_view(const Look *look, size_t way, Point *points, int32_t *lights);
