#include "scheduler/search/tallies.h"

static size_t bits_for(size_t bound) { return 64 - (size_t)__builtin_clzll(bound); }

bool tallies_fit(size_t robots, size_t bound) { return !bound || robots * bits_for(bound) <= 64; }

static uint64_t count_in(uint64_t tally, size_t robot, size_t bits) {
    return tally >> robot * bits & ((UINT64_C(1) << bits) - 1);
}

void tallies_read(const StateForm *form, const State *state, const World *world,
                  PossibleActs *options) {
    size_t bound = form->bound;
    for (size_t robot = 0; robot < form->robots; robot++) {
        options[robot].looks = world->robots[robot].does & DOES_LOOK;
        options[robot].waits_for = 0;
        for (size_t i = 0; bound && i < form->robots; i++) {
            uint64_t count = count_in(state_tallies(form, state)[i], robot, bits_for(bound));
            options[robot].waits_for |= (uint64_t)(count == bound) << i;
        }
    }
}

void tallies_advance(const StateForm *form, const State *before, const World *world, State *next) {
    size_t bits = bits_for(form->bound);
    uint64_t looked = 0;
    uint64_t kept = UINT64_MAX;
    for (size_t i = 0; i < form->robots; i++) {
        looked |= (uint64_t)(world->robots[i].does & DOES_LOOK) << i * bits;
        kept &= ~(world->robots[i].crashed ? ((UINT64_C(1) << bits) - 1) << i * bits : 0);
    }
    for (size_t i = 0; i < form->robots; i++) {
        if (!world->robots[i].crashed && !count_in(looked, i, bits)) {
            state_set_tally(form, next, i, (state_tallies(form, before)[i] + looked) & kept);
        }
    }
}
