// Threads that share out one job after another.
#pragma once

#include "common/error.h"

typedef struct ThreadPool ThreadPool;

// Does the items from `first` up to `end`. No two calls at once have the same `worker`.
typedef bool PoolJob(void *context, size_t worker, size_t first, size_t end, Error *error);

// The caller is worker 0.
ThreadPool *thread_pool_new(size_t workers);
void thread_pool_destroy(ThreadPool **self);

// Returns when all `count` items are done, which are handed out `share` at a time. After a
// failure no more are, and the error is the first.
bool thread_pool_run(ThreadPool *self, PoolJob *job, void *context, size_t count, size_t share,
                     Error *error);
