#include "scheduler/search/probe.h"

#include "common/memory.h"
#include "scheduler/world/random.h"

#include <string.h>

// A probe has from 4 to 128 rounds for each robot.
enum { LEAST_ROUNDS_A_ROBOT = 4, DOUBLINGS = 6, MOST_ROUNDS = 2048 };
// Shrinking stops once it has played so many rounds.
enum { SHRINKING_ROUNDS = 60000 };
// As a log: how much faster one robot may be than another.
static const double SPREADS[] = {0, 2, 4, 8};
static const double OTHER_ANSWER = 0.1;

typedef struct {
    Wish *wishes;
    size_t rounds, robots;
} Plan;

// What sets one probe apart from the others.
typedef struct {
    double spread, halting, crashing;
    size_t spell; // speeds are drawn again about this often
    bool in_groups;
    bool is_wayward; // the adversary has compasses, errors or Byzantine moves to choose from
} Temper;

static Wish draw_step(Random *random, const Temper *temper) {
    bool halts = random_fraction(random) < temper->halting;
    bool other = random_fraction(random) < OTHER_ANSWER || temper->is_wayward;
    size_t answers = temper->is_wayward ? UINT8_MAX : 4;
    return (Wish){.act = halts ? ACT_HALT : ACT_GO,
                  .answer = other ? (uint8_t)random_below(random, answers) : 0};
}

// One robot steps, by its speed, and in groups each of the others may join it.
static void draw_round(Random *random, const Temper *temper, const double *speeds, size_t robots,
                       Wish *wishes) {
    size_t first = 0;
    double soonest = INFINITY;
    for (size_t i = 0; i < robots; i++) {
        double wait = -log(1 - random_fraction(random)) / speeds[i];
        first = wait < soonest ? i : first;
        soonest = lesser(wait, soonest);
    }
    for (size_t i = 0; i < robots; i++) {
        if (i == first || (temper->in_groups && random_fraction(random) < speeds[i])) {
            wishes[i] = draw_step(random, temper);
        } else if (random_fraction(random) < temper->crashing) {
            wishes[i].act = ACT_CRASH;
        }
    }
    wishes[first].act = random_fraction(random) < temper->crashing ? ACT_CRASH : wishes[first].act;
}

static Plan draw_plan(Random *random, const SearchSpace *space) {
    size_t robots = space->form.robots;
    Waking wakes = space->setup.model.schedule->wakes;
    size_t rounds = LEAST_ROUNDS_A_ROBOT * robots << random_below(random, DOUBLINGS);
    Plan plan = {.rounds = rounds < MOST_ROUNDS ? rounds : MOST_ROUNDS, .robots = robots};
    plan.wishes = allocate(plan.rounds * robots, sizeof *plan.wishes);
    Temper temper = {.spread = SPREADS[random_below(random, LENGTH_OF(SPREADS))]};
    temper.halting = (double)random_below(random, 3) / 2;
    temper.crashing =
        space->search->late_crashes ? 0.5 / (double)(robots << random_below(random, DOUBLINGS)) : 0;
    temper.spell = robots << random_below(random, DOUBLINGS);
    temper.in_groups = wakes == WAKES_ALL || (space->most_busy > 1 && random_below(random, 2));
    temper.is_wayward =
        (only_samples(space->search) || chooses_compasses(space)) && random_below(random, 4);
    double speeds[MOST_SEARCHED_ROBOTS] = {0};
    for (size_t round = 0; round < plan.rounds; round++) {
        bool redraws = round == 0 || random_below(random, temper.spell) == 0;
        for (size_t i = 0; redraws && i < robots; i++) {
            speeds[i] = exp(-temper.spread * random_fraction(random)) / (temper.spread > 0 ? 1 : 2);
        }
        draw_round(random, &temper, speeds, robots, plan.wishes + round * robots);
    }
    return plan;
}

typedef struct {
    Walk *walk;
    uint32_t start;
    Plan best, trial;
    size_t played; // rounds, in all
    bool wants_loops, has_shrunk;
} Shrinking;

static bool is_wanted(const Failures *failures, bool wants_loops) {
    const Execution *first = failures->executions;
    return failures->count > 0 && (wants_loops || first->lead_in == first->rounds);
}

static size_t count_wishes(const Plan *plan) {
    size_t count = 0;
    for (size_t i = 0; i < plan->rounds * plan->robots; i++) {
        count += plan->wishes[i].act != ACT_WAIT;
    }
    return count;
}

// Tries the plan without some wishes, from the one at `at` on: so many of that robot's, or of all.
static bool try_without(Shrinking *self, size_t at, size_t count, size_t stride, Error *error) {
    Plan *trial = &self->trial;
    size_t size = self->best.rounds * self->best.robots;
    trial->rounds = self->best.rounds;
    memcpy(trial->wishes, self->best.wishes, size * sizeof(Wish));
    for (; at < size && count > 0; at += stride) {
        count -= trial->wishes[at].act != ACT_WAIT;
        trial->wishes[at] = (Wish){.act = ACT_WAIT};
    }
    Failures failures;
    bool ok = walk_play(self->walk, self->start, trial->wishes, &trial->rounds, &failures, error);
    self->played += trial->rounds + 1;
    if (ok && is_wanted(&failures, self->wants_loops) &&
        count_wishes(trial) < count_wishes(&self->best)) {
        Plan longer = self->best;
        self->best = *trial;
        *trial = longer;
        self->has_shrunk = true;
    }
    failures_free(&failures);
    return ok;
}

// A robot that loses less than a whole cycle takes its later steps at other times, so each length
// up to a cycle's is tried.
static bool shrink_once(Shrinking *self, Error *error) {
    const Plan *best = &self->best;
    bool ok = true;
    for (size_t count = count_wishes(best); ok && count > 0;
         count = count > 8 ? count / 2 : count - 1) {
        size_t skipped = 0;
        for (size_t at = 0;
             ok && at < best->rounds * best->robots && self->played < SHRINKING_ROUNDS; at++) {
            if (best->wishes[at].act != ACT_WAIT && skipped++ % (count > 8 ? count / 2 : 1) == 0) {
                ok = try_without(self, at, count, best->robots, error) &&
                     (count == 1 || try_without(self, at, count, 1, error));
            }
        }
    }
    return ok;
}

// Leaves the walk on the shortest.
static bool shrink(Walk *walk, uint32_t start, Plan *plan, bool wants_loops, Probed *probed,
                   Failures *failures, Error *error) {
    Shrinking self = {.walk = walk,
                      .start = start,
                      .best = *plan,
                      .trial = *plan,
                      .wants_loops = wants_loops,
                      .has_shrunk = true};
    self.trial.wishes = allocate(plan->rounds * plan->robots, sizeof(Wish));
    bool ok = true;
    while (ok && self.has_shrunk) {
        self.has_shrunk = false;
        ok = shrink_once(&self, error);
    }
    free(self.trial.wishes);
    *plan = self.best;
    probed->rounds += self.played;
    failures_free(failures);
    return ok && walk_play(walk, start, plan->wishes, &plan->rounds, failures, error);
}

bool probe_send(Walk *walk, const SearchSpace *space, const Graph *graph, bool wants_loops,
                Probed *probed, Failures *failures, Error *error) {
    Random random = random_for(space->premises.seed, probed->count++, 0, FOR_WAKING);
    uint32_t starts = 1;
    while (starts < graph->count && graph->vertices[starts].parent == NOWHERE) {
        starts++;
    }
    uint32_t start = (uint32_t)random_below(&random, starts);
    Plan plan = draw_plan(&random, space);
    bool ok = walk_play(walk, start, plan.wishes, &plan.rounds, failures, error);
    probed->rounds += plan.rounds + 1;
    if (!is_wanted(failures, wants_loops)) {
        failures_free(failures);
    }
    probed->deepest = plan.rounds > probed->deepest ? plan.rounds : probed->deepest;
    ok = ok &&
         (failures->count == 0 || shrink(walk, start, &plan, wants_loops, probed, failures, error));
    free(plan.wishes);
    return ok;
}
