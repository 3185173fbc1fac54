// Puts each look to the algorithm in several frames and orders. One asker serves one thread.
#pragma once

#include "scheduler/search/terms.h"

typedef struct Asker Asker;

// For up to `most` looks at a time. A program starts with the first.
Asker *asker_new(const Terms *terms, size_t most);
void asker_destroy(Asker **self);

void asker_clear(Asker *self);

// The view is copied. Looks are numbered from 0.
void asker_add(Asker *self, const View *view);

// False if the program fails, or answers one look in two ways.
bool asker_ask(Asker *self, Error *error);

const View *asker_view(const Asker *self, size_t look);

// One for each frame that is tried, all in the frame of the view. The first is for the view as it
// is.
const Decision *asker_answers(const Asker *self, size_t look);

// Puts some old looks to the program again, and ends it.
bool asker_finish(Asker *self, Error *error);
