// Threads that share out one job after another.
#pragma once

#include <stddef.h>

typedef struct Crew Crew;

// Does the items from `first` up to `end`. No two calls at once have the same `worker`.
typedef void CrewJob(void *context, size_t worker, size_t first, size_t end);

// The caller is worker 0.
Crew *crew_new(size_t workers);
void crew_destroy(Crew **self);

// Returns when all `count` items are done, which are handed out `share` at a time.
void crew_run(Crew *self, CrewJob *job, void *context, size_t count, size_t share);
