// An odometer, whose wheels skip what would crash or wake too many robots.
#include "scheduler/search/choices.h"

typedef struct {
    size_t crashes, steps;
} Tally;

static Tally tally_of(const Choices *self, size_t robot) {
    uint8_t act = self->options[robot].acts[self->picks[robot]];
    return (Tally){act == ACT_CRASH, act >= ACT_IDLE};
}

static Tally tally_all(const Choices *self) {
    Tally all = {0, 0};
    for (size_t i = 0; i < self->robots; i++) {
        all.crashes += tally_of(self, i).crashes;
        all.steps += tally_of(self, i).steps;
    }
    return all;
}

// A robot's first option is never a crash, and is a step only where any number may step.
static bool turn_wheels(Choices *self) {
    Tally before = tally_all(self);
    for (size_t i = self->robots; i-- > 0;) {
        before.crashes -= tally_of(self, i).crashes;
        before.steps -= tally_of(self, i).steps;
        while (++self->picks[i] < self->options[i].count) {
            Tally own = tally_of(self, i);
            if (before.crashes + own.crashes <= self->most_crashes &&
                before.steps + own.steps <= self->most_steps) {
                return true;
            }
        }
        self->picks[i] = 0;
    }
    return false;
}

bool choices_next(Choices *self) {
    do {
        if (self->begun && !turn_wheels(self)) {
            return false;
        }
        self->begun = true;
    } while (tally_all(self).steps == 0);
    return true;
}
