// An algorithm in a shared object, written against conic_swarm.h.
#pragma once

#include "common/conic_swarm.h"
#include "common/error.h"

typedef struct {
    void *handle;
    cs_decide *decide;
} Plugin;

// Close it even after a failure.
bool plugin_open(Plugin *self, const char *path, Error *error);
void plugin_close(Plugin *self);
