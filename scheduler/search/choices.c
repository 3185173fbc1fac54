// An odometer, whose wheels skip what would crash or wake too many robots.
#include "scheduler/search/choices.h"

typedef struct {
    size_t crashes, woken, busy;
} ActCount;

static ActCount count_of(const Choices *self, size_t robot) {
    const PossibleActs *options = &self->options[robot];
    uint8_t act = options->acts[self->picks[robot]];
    bool could_wait = options->acts[0] == ACT_WAIT;
    return (ActCount){.crashes = act == ACT_CRASH,
                      .woken = act >= ACT_IDLE,
                      .busy = act >= ACT_IDLE && could_wait};
}

static ActCount count_all(const Choices *self) {
    ActCount all = {0};
    for (size_t i = 0; i < self->robots; i++) {
        all.crashes += count_of(self, i).crashes;
        all.woken += count_of(self, i).woken;
        all.busy += count_of(self, i).busy;
    }
    return all;
}

// A robot's first option is never a crash, and never counts as busy.
static bool turn_wheels(Choices *self) {
    ActCount before = count_all(self);
    for (size_t i = self->robots; i-- > 0;) {
        before.crashes -= count_of(self, i).crashes;
        before.busy -= count_of(self, i).busy;
        while (++self->picks[i] < self->options[i].count) {
            ActCount own = count_of(self, i);
            if (before.crashes + own.crashes <= self->most_crashes &&
                before.busy + own.busy <= self->most_busy) {
                return true;
            }
        }
        self->picks[i] = 0;
    }
    return false;
}

bool picks_keep_bound(const PossibleActs *options, size_t robots, const uint8_t *picks) {
    uint64_t awaited = 0;
    uint64_t settled = 0;
    for (size_t i = 0; i < robots; i++) {
        uint8_t act = options[i].acts[picks[i]];
        bool looks = act >= ACT_IDLE && options[i].looks;
        awaited |= looks ? options[i].waits_for : 0;
        settled |= (uint64_t)(looks || act == ACT_CRASH) << i;
    }
    return !(awaited & ~settled);
}

bool choices_next(Choices *self) {
    do {
        if (self->begun && !turn_wheels(self)) {
            return false;
        }
        self->begun = true;
    } while (count_all(self).woken == 0 ||
             !picks_keep_bound(self->options, self->robots, self->picks));
    return true;
}
