// How many threads libzmq gets. One cannot write looks as fast as two cores of robots answer them.
#pragma once

#include "common/cores.h"

static inline size_t io_threads(void) {
    enum { MOST = 4 };
    size_t cores = usable_cores();
    return cores < MOST ? cores : MOST;
}
