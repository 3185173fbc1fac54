#include "scheduler/run/lineup.h"

#include "common/memory.h"

#include <string.h>

const char *lineup_name(const Lineup *self, size_t robot) {
    return self->names ? self->names[robot].text : self->asked->name;
}

void lineup_set(Lineup *self, size_t robot, const char *name) {
    if (strcmp(lineup_name(self, robot), name) == 0) {
        return;
    }
    if (!self->names) {
        self->names = allocate(self->count, sizeof *self->names);
        for (size_t i = 0; i < self->count; i++) {
            self->names[i] = label_from(self->asked->name);
        }
    }
    self->names[robot] = label_from(name);
    self->changed = true;
}

void lineup_free(Lineup *self) {
    free(self->names);
    self->names = NULL;
}

const char *lineup_common_name(const Lineup *self) {
    for (size_t i = 1; self->names && i < self->count; i++) {
        if (strcmp(self->names[i].text, self->names[0].text) != 0) {
            return NULL;
        }
    }
    return lineup_name(self, 0);
}
