// The shards of a search: what the summary of each says of it, and how they are joined.
#pragma once

#include "scheduler/search/survey.h"

// Of the scenario, the program and the options that have a say in the result.
uint64_t shard_fingerprint(const Search *search);

// For a summary's `shard`.
json_t *shard_to_json(const Survey *survey);

// One, or some that were joined. Starts as zeros.
typedef struct {
    json_t *summary; // of the one whose verdict stands
    size_t shard, shards;
    uint64_t fingerprint;
    // Of all the starts, its own or not. Both are 0 if it did not read to their end.
    uint64_t read, hash;
    bool is_whole; // every shard did
    Cause cause;
    uint64_t first_start; // that has that cause
    Census census;
    uint64_t states, edges, depth, skipped;
    size_t worst_rounds;
    WhyCounts whys;
} SearchShard;

// It borrows the summary.
bool shard_from_json(json_t *summary, SearchShard *shard);

// The whole keeps a reference to a summary, which the caller drops in the end.
bool shards_join(SearchShard *whole, const SearchShard *shard, Error *error);

// Checks that no start is missing, and makes the summary that of the whole.
bool shards_finish(SearchShard *whole, Error *error);
void shards_print(const SearchShard *whole, FILE *file);
