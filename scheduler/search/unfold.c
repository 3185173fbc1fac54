#include "scheduler/search/unfold.h"

#include "common/memory.h"

#include <string.h>

typedef struct {
    Execution rounds;
    uint8_t owed[MOST_SEARCHED_ROBOTS]; // unseen steps that each robot has yet to take
    bool is_open; // the last round showed nothing, so a look after it may as well be in it
} Unfolding;

static uint8_t *last_acts(const Unfolding *self) {
    return self->rounds.acts + (self->rounds.rounds - 1) * self->rounds.robots;
}

// Whoever owes a step takes it.
static void add_round(Unfolding *self) {
    Execution *all = &self->rounds;
    all->vertices = grow(all->vertices, all->rounds, sizeof *all->vertices);
    all->acts = grow(all->acts, all->rounds, all->robots);
    all->vertices[all->rounds] = all->rounds ? all->vertices[all->rounds - 1] : all->start;
    all->rounds++;
    for (size_t i = 0; i < all->robots; i++) {
        last_acts(self)[i] = self->owed[i] ? ACT_GO : ACT_WAIT;
        self->owed[i] = self->owed[i] ? self->owed[i] - 1 : 0;
    }
    self->is_open = true;
}

static void settle(Unfolding *self, size_t robot) {
    while (self->owed[robot]) {
        add_round(self);
    }
}

// What follows begins a round of its own, with every robot where the graph has it in its cycle.
static void settle_all(Unfolding *self) {
    for (size_t i = 0; i < self->rounds.robots; i++) {
        settle(self, i);
    }
    self->is_open = false;
}

static void add_acts(Unfolding *self, const uint8_t *acts, uint32_t vertex) {
    size_t robots = self->rounds.robots;
    for (size_t i = 0; i < robots; i++) {
        self->owed[i] = acts[i] == ACT_CRASH ? 0 : self->owed[i];
        if (acts[i] != ACT_WAIT) {
            settle(self, i);
        }
    }
    for (size_t i = 0; i < robots; i++) {
        self->is_open = self->is_open && (acts[i] == ACT_WAIT || last_acts(self)[i] == ACT_WAIT);
    }
    if (!self->is_open) {
        add_round(self);
    }
    for (size_t i = 0; i < robots; i++) {
        if (acts[i] != ACT_WAIT) {
            last_acts(self)[i] = act_of(acts[i]) == ACT_IDLE ? ACT_GO : act_of(acts[i]);
            self->owed[i] = acts[i] / ACT_UNSEEN_STEP;
            self->is_open &= !(acts[i] & ACT_SHOWS) && acts[i] != ACT_CRASH;
        }
    }
    self->rounds.vertices[self->rounds.rounds - 1] = vertex;
}

static uint64_t robots_from(const Execution *self, Act least, size_t first, size_t end) {
    uint64_t robots = 0;
    for (size_t at = first * self->robots; at < end * self->robots; at++) {
        robots |= (uint64_t)(act_of(self->acts[at]) >= least) << at % self->robots;
    }
    return robots;
}

// A cycle that changes nothing is played only where a loop needs it to be fair, or a crash needs a
// round to happen in.
Execution execution_unfold(const Execution *folded, const StateForm *form) {
    Unfolding self = {.rounds = *folded};
    size_t robots = folded->robots;
    if (!form->skips_unseen) {
        self.rounds.vertices = copy_items(folded->vertices, folded->rounds, sizeof(uint32_t));
        self.rounds.acts = copy_items(folded->acts, folded->rounds, robots);
        return self.rounds;
    }
    self.rounds.vertices = NULL;
    self.rounds.acts = NULL;
    self.rounds.rounds = 0;
    uint64_t served = robots_from(folded, ACT_GO, folded->lead_in, folded->rounds);
    for (size_t round = 0; round < folded->rounds; round++) {
        if (round == folded->lead_in) {
            settle_all(&self);
            self.rounds.lead_in = self.rounds.rounds;
        }
        uint8_t acts[MOST_SEARCHED_ROBOTS];
        memcpy(acts, folded->acts + round * robots, robots);
        bool has_step = robots_from(folded, ACT_GO, round, round + 1);
        bool needs_step = !has_step && memchr(acts, ACT_CRASH, robots);
        bool any = has_step;
        for (size_t i = 0; i < robots; i++) {
            bool is_due = round >= folded->lead_in && !(served >> i & 1);
            if (act_of(acts[i]) == ACT_IDLE) {
                acts[i] = is_due || needs_step ? acts[i] : ACT_WAIT;
                served |= (uint64_t)is_due << i;
                any |= is_due || needs_step;
                needs_step = false;
            }
        }
        if (any) {
            add_acts(&self, acts, folded->vertices[round]);
        }
    }
    if (folded->rounds > folded->lead_in) {
        settle_all(&self);
    } else {
        self.rounds.lead_in = self.rounds.rounds;
    }
    return self.rounds;
}
