// Goes through a script without running it.
#pragma once

#include "common/notes.h"
#include "scheduler/world/setup.h"

// Notes each step that names a robot that it would not change. Returns the first step that has too
// few robots to draw from, or NULL. `notes` may be NULL.
const Step *script_rehearse(const Setup *setup, Notes *notes);
