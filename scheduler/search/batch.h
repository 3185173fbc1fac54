// Puts open cases through the sieve, and settles those that hold.
#pragma once

#include "scheduler/search/ledger.h"

// Takes a batch of one family from `first` on, and gives where it ends. The budget is for each.
// Batches grow for as long as that pays, and one that runs out is tried again, smaller.
bool batch_sieve(Ledger *self, size_t first, size_t budget, size_t *end, Error *error);
