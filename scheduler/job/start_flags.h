// The flags that a sweep and a search share: where their starts come from, and which are theirs.
#pragma once

#include "scheduler/job/arguments.h"
#include "scheduler/starts/starts.h"

extern const Flag START_FLAGS[];

#define START_GROUP                                                                                \
    { "The starts:", START_FLAGS }

// With neither --starts nor --lattice, they are left with no `next`. Close them even after a
// failure.
bool starts_from(const Arguments *arguments, Starts *starts, Error *error);

// Both count from 1.
bool shard_from(const Arguments *arguments, size_t *shard, size_t *shards, Error *error);
