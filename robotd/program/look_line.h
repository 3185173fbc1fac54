// A look as one line of JSON.
#pragma once

#include "common/view.h"

// The most bytes that the line can take.
size_t look_line_room(const View *view);

// The robot itself comes first, and every number reads back to the same double. Gives the length,
// with the newline.
size_t look_line_write(const View *view, char *line);
