// An odometer, whose wheels skip what would crash or wake too many robots.
#include "scheduler/search/choices.h"

typedef struct {
    size_t crashes, woken;
} ActCount;

static ActCount count_of(const Choices *self, size_t robot) {
    uint8_t act = self->options[robot].acts[self->picks[robot]];
    return (ActCount){act == ACT_CRASH, act >= ACT_IDLE};
}

static ActCount count_all(const Choices *self) {
    ActCount all = {0, 0};
    for (size_t i = 0; i < self->robots; i++) {
        all.crashes += count_of(self, i).crashes;
        all.woken += count_of(self, i).woken;
    }
    return all;
}

// A robot's first option is never a crash, and is a step only where any number may step.
static bool turn_wheels(Choices *self) {
    ActCount before = count_all(self);
    for (size_t i = self->robots; i-- > 0;) {
        before.crashes -= count_of(self, i).crashes;
        before.woken -= count_of(self, i).woken;
        while (++self->picks[i] < self->options[i].count) {
            ActCount own = count_of(self, i);
            if (before.crashes + own.crashes <= self->most_crashes &&
                before.woken + own.woken <= self->most_woken) {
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
    } while (count_all(self).woken == 0);
    return true;
}
