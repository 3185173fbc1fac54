// A batch of looks, each put to the algorithm in several frames and orders. One for each thread.
#pragma once

#include "scheduler/search/search_space.h"
#include "scheduler/search/stored_look.h"

typedef struct LookBatch LookBatch;

// For up to `most` looks at a time. A program starts with the first.
LookBatch *look_batch_new(const SearchSpace *space, size_t most);
void look_batch_destroy(LookBatch **self);

void look_batch_clear(LookBatch *self);

// The view is copied. Looks are numbered from 0. A program gets all the explored frames.
void look_batch_add(LookBatch *self, const View *view, Ways ways);

// False if the program fails, or answers one look in two ways.
bool look_batch_ask(LookBatch *self, Error *error);

// Its answers are all in the frame of its view. The first is for the view as it is.
const Look *look_batch_get(const LookBatch *self, size_t look);

// Puts some old looks to the program again, and ends it.
bool look_batch_finish(LookBatch *self, Error *error);
