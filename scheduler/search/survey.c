// Every start gets a small budget before any gets a large one, so that one with no end of states
// does not hide the failure of a later one.
#include "scheduler/search/survey.h"

#include "common/memory.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/search/alike.h"
#include "scheduler/search/search.h"
#include "scheduler/search/sieve.h"

enum { FIRST_BUDGET = 2048, BUDGET_FACTOR = 8 };
// So many cases wait at most, and so many share a graph, which is kept to so many states.
enum { MOST_OPEN = 4096, FIRST_BATCH = 16, STATES_A_SIEVE = 1 << 20 };
// A budget is offered to no more cases once those that used it up come to a share of the states
// that would fill the memory; or, after a failure, to so many.
enum { BYTES_A_STATE = 256, WASTED_SHARE = 4, STATES_FOR_A_SMALLER_FAILURE = 1 << 18 };

typedef struct {
    Survey *survey;
    const Search *search;
    Finding *finding; // of the lead, or else of any that held
    Finding sum;      // of all
    Alike alike;
    Case *open[MOST_OPEN]; // in their order; NULL where one has just been settled
    size_t open_count;
    size_t batch;       // how many go through the sieve at once
    uint64_t uncounted; // starts of other shards, and those that a failure made needless
} Surveyor;

static bool has_failed(const Surveyor *self) {
    return self->survey->lead && finding_verdict(self->finding) == SEARCH_FAILS;
}

static bool is_cut_short(const Surveyor *self) {
    return !self->survey->keeps_going && has_failed(self);
}

static Search search_of(const Surveyor *self, const Case *own, size_t budget) {
    Search search = *self->search;
    search.scenario = &own->scenario;
    search.most_states = budget;
    search.earlier = (SearchProgress){.states = self->sum.states,
                                      .starts = census_starts(&self->survey->census)};
    search.most_bytes -= graph_bytes(&self->alike.graph);
    return search;
}

static void count_work(Surveyor *self, Finding *found) {
    found->bytes += graph_bytes(&self->alike.graph);
    finding_add(&self->sum, found);
}

// The case is then the caller's.
static Case *settle(Surveyor *self, size_t index, Cause cause) {
    Case *done = self->open[index];
    Survey *survey = self->survey;
    self->open[index] = NULL;
    survey->census.searched++;
    alike_hand_over(&self->alike, done, &survey->census.by_cause[cause]);
    if (cause && survey->list) {
        case_print(done, CAUSES[cause].in_search, survey->list);
    }
    return done;
}

static void settle_and_free(Surveyor *self, size_t index, Cause cause) {
    Case *done = settle(self, index, cause);
    case_destroy(&done);
}

static void drop(Surveyor *self, Case **own, uint64_t *counter) {
    alike_hand_over(&self->alike, *own, counter);
    case_destroy(own);
}

// Takes over the finding, and the case, which is NULL if it holds.
static void offer_lead(Surveyor *self, Case *own, Finding *found) {
    Case **lead = &self->survey->lead;
    bool fails = finding_verdict(found) == SEARCH_FAILS;
    if (!*lead || (own && (fails == has_failed(self) ? own->place < (*lead)->place : fails))) {
        Finding earlier = *self->finding;
        Case *earlier_case = *lead;
        *self->finding = *found;
        *lead = own;
        *found = earlier;
        own = earlier_case;
    }
    counter_example_free(&found->example);
    case_destroy(&own);
}

static void count_holding(Surveyor *self, Finding *found) {
    Finding *sum = &self->sum;
    size_t frames = found->recheck.frames;
    sum->marks |= found->marks;
    sum->skipped += found->skipped;
    sum->worst_rounds = larger_size(sum->worst_rounds, found->worst_rounds);
    sum->recheck.frames =
        sum->recheck.frames && sum->recheck.frames < frames ? sum->recheck.frames : frames;
    offer_lead(self, NULL, found);
}

typedef struct {
    const Scenario *scenario;
    size_t index;
    double extent;
} Member;

static int compare_extents(const void *left, const void *right) {
    const Member *a = left;
    const Member *b = right;
    return a->extent != b->extent ? (a->extent > b->extent) - (a->extent < b->extent)
                                  : (a->index > b->index) - (a->index < b->index);
}

static bool sieve_members(Surveyor *self, const Member *members, size_t count, size_t budget,
                          size_t *held, Error *error) {
    const Scenario **starts = allocate(count, sizeof(Scenario *));
    bool *holds = allocate(count, sizeof *holds);
    for (size_t i = 0; i < count; i++) {
        starts[i] = members[i].scenario;
    }
    size_t most = (size_t)lesser((double)budget * (double)count, STATES_A_SIEVE);
    Search search = search_of(self, self->open[members->index], larger_size(most, budget));
    Finding found;
    bool ok = sieve_starts(&search, starts, count, holds, &found, error);
    size_t before = *held;
    for (size_t i = 0; ok && i < count; i++) {
        if (holds[i]) {
            settle_and_free(self, members[i].index, CAUSE_NONE);
            ++*held;
        }
    }
    count_work(self, &found);
    if (*held > before) {
        count_holding(self, &found);
    }
    free(starts);
    free(holds);
    return ok;
}

// Of open cases of one family. Batches grow for as long as that pays.
static bool sieve_batch(Surveyor *self, size_t first, size_t count, size_t budget, Error *error) {
    Member *members = allocate(count, sizeof *members);
    for (size_t i = 0; i < count; i++) {
        const Scenario *scenario = &self->open[first + i]->scenario;
        members[i] = (Member){scenario, first + i,
                              points_extent(scenario->setup.positions, scenario->setup.count)};
    }
    qsort(members, count, sizeof *members, compare_extents);
    bool by_extent = start_yardstick(members[count - 1].scenario) > 0;
    bool ok = true;
    size_t held = 0;
    size_t tried = 0;
    for (size_t at = 0, end = 0; ok && at < count; at = end) {
        while (end < count && (!by_extent || members[end].extent == members[at].extent)) {
            end++;
        }
        tried += end - at > 1 ? end - at : 0;
        ok = end <= at + 1 || sieve_members(self, members + at, end - at, budget, &held, error);
    }
    self->batch = held * 4 < tried ? (self->batch + 3) / 4 : self->batch * (held == 0 ? 1 : 2);
    self->batch = self->batch < MOST_OPEN ? self->batch : MOST_OPEN;
    free(members);
    return ok;
}

// It stays open if a larger budget could decide it. Adds to `wasted` if it used this one up.
static bool search_alone(Surveyor *self, size_t index, size_t budget, size_t *wasted,
                         Error *error) {
    Search search = search_of(self, self->open[index], budget);
    bool ran_out = false;
    search.ran_out = &ran_out;
    Finding found;
    bool ok = search_run(&search, &found, error);
    if (ok && found.cause == CAUSE_INTERRUPT) {
        error_format(error, STATUS_CANCELLED, "cancelled");
        ok = false;
    }
    count_work(self, &found);
    ran_out &= finding_verdict(&found) == SEARCH_UNDECIDED;
    *wasted += !ran_out                      ? 0
               : found.cause == CAUSE_MEMORY ? self->search->most_bytes / BYTES_A_STATE
                                             : larger_size(found.states, FIRST_BUDGET);
    if (!ok || (ran_out && budget < self->search->most_states && found.cause != CAUSE_MEMORY)) {
        counter_example_free(&found.example);
    } else if (found.cause) {
        offer_lead(self, settle(self, index, found.cause), &found);
    } else {
        settle_and_free(self, index, CAUSE_NONE);
        count_holding(self, &found);
        self->batch += self->batch == 1;
    }
    return ok;
}

static void close_gaps(Surveyor *self) {
    size_t kept = 0;
    for (size_t i = 0; i < self->open_count; i++) {
        if (self->open[i] && is_cut_short(self) &&
            self->open[i]->place > self->survey->lead->place) {
            drop(self, &self->open[i], &self->uncounted);
        }
        self->open[kept] = self->open[i];
        kept += self->open[i] != NULL;
    }
    self->open_count = kept;
}

static bool is_worth_trying(const Surveyor *self, const Case *own, size_t budget, size_t wasted) {
    if (!is_cut_short(self)) {
        return self->survey->keeps_going || budget <= FIRST_BUDGET ||
               wasted < self->search->most_bytes / BYTES_A_STATE / WASTED_SHARE;
    }
    return own->place < self->survey->lead->place && wasted < STATES_FOR_A_SMALLER_FAILURE &&
           budget < STATES_FOR_A_SMALLER_FAILURE;
}

// Gives each of the open cases, from `first` on, so many states.
static bool offer_budget(Surveyor *self, size_t first, size_t budget, Error *error) {
    bool ok = true;
    size_t wasted = 0;
    for (size_t i = first, sieved = first; ok && i < self->open_count; i++) {
        if (self->open[i] && !is_worth_trying(self, self->open[i], budget, wasted)) {
            break;
        }
        if (i == sieved) {
            while (sieved < self->open_count && sieved - i < self->batch &&
                   self->open[sieved]->family == self->open[i]->family) {
                sieved++;
            }
            Search search = search_of(self, self->open[i], budget);
            ok = !search_can_share(&search) || sieve_batch(self, i, sieved - i, budget, error);
        }
        ok = ok && (!self->open[i] || search_alone(self, i, budget, &wasted, error));
    }
    close_gaps(self);
    return ok;
}

static size_t next_budget(const Surveyor *self, size_t budget) {
    size_t most = self->search->most_states;
    size_t next = budget == 0 ? FIRST_BUDGET : budget * BUDGET_FACTOR;
    return next >= most || (budget && next > self->search->most_bytes / BYTES_A_STATE) ? most
                                                                                       : next;
}

// Leaves none open.
static bool raise_budget(Surveyor *self, Error *error) {
    bool ok = true;
    for (size_t budget = next_budget(self, 0); ok && budget < self->search->most_states;) {
        budget = next_budget(self, budget);
        ok = offer_budget(self, 0, budget, error);
    }
    for (size_t i = 0; ok && i < self->open_count; i++) {
        settle_and_free(self, i, CAUSE_STATES);
    }
    close_gaps(self);
    return ok;
}

// Takes over the case.
static bool admit(Surveyor *self, Case *next, Error *error) {
    Survey *survey = self->survey;
    Search search = *self->search;
    search.scenario = &next->scenario;
    if (!search_check(&search, error)) {
        if (next->start.json) {
            error_prepend(error, "%s:%zu", survey->cases.starts->name, next->start.number);
        }
        case_destroy(&next);
        return false;
    }
    uint64_t *counter = alike_find(&self->alike, &search, next);
    if (counter) {
        ++*counter;
        case_destroy(&next);
    } else if (survey->distinct++ % survey->shards != survey->shard - 1) {
        drop(self, &next, &self->uncounted);
    } else if (search.skips_unsolvable && start_is_unsolvable(&next->scenario, NULL)) {
        drop(self, &next, &survey->census.skipped);
    } else {
        self->open[self->open_count++] = next;
    }
    return true;
}

static bool take_batch(Surveyor *self, Error *error) {
    Cases *cases = &self->survey->cases;
    size_t end = self->open_count + self->batch;
    bool ok = true;
    while (ok && !cases->has_ended && self->open_count < end && self->open_count < MOST_OPEN) {
        Case *next = NULL;
        ok = caller_check(&self->search->decider.caller, error) &&
             cases_next(cases, &next, error) && (!next || admit(self, next, error));
    }
    return ok;
}

static bool search_all(Surveyor *self, Error *error) {
    bool ok = true;
    for (bool over = false; ok && !over;) {
        size_t first = self->open_count;
        ok = take_batch(self, error) && offer_budget(self, first, next_budget(self, 0), error);
        over = self->survey->cases.has_ended || is_cut_short(self);
        ok = ok && (!(over || self->open_count == MOST_OPEN) || raise_budget(self, error));
        over |= is_cut_short(self);
    }
    return ok;
}

static void sum_up(const Surveyor *self) {
    Finding *finding = self->finding;
    const Finding *sum = &self->sum;
    finding->states = finding->edges = finding->depth = finding->bytes = 0;
    finding->probed = (Probed){0};
    finding->whys = (WhyCounts){0};
    finding_add(finding, sum);
    finding->skipped = sum->skipped;
    const Census *census = &self->survey->census;
    assert(finding->cause || census_starts(census) == census->by_cause[CAUSE_NONE]);
    finding->marks |= sum->marks;
    finding->worst_rounds = finding->cause || !sum->states ? FOREVER : sum->worst_rounds;
    finding->recheck.frames = finding->cause ? finding->recheck.frames : sum->recheck.frames;
}

bool survey_run(Survey *self, const Search *search, Finding *finding, Error *error) {
    Surveyor *surveyor = allocate(1, sizeof *surveyor);
    surveyor->survey = self;
    surveyor->search = search;
    surveyor->finding = finding;
    surveyor->batch = FIRST_BATCH;
    surveyor->sum.bytes = (size_t)RESERVED_MEGABYTES << 20;
    *finding = (Finding){.premises = search_premises(search)};
    bool ok = search_all(surveyor, error);
    if (!ok) {
        Cause cause =
            error->status == STATUS_BAD_INPUT ? CAUSE_PROGRAM : cause_of_end(search, error);
        ok = cause == CAUSE_INTERRUPT;
        for (size_t i = 0; i < surveyor->open_count; i++) {
            settle_and_free(surveyor, i, cause);
        }
        if (!ok || !has_failed(surveyor)) {
            counter_example_free(&finding->example);
            case_destroy(&self->lead);
            finding->cause = cause;
        }
        self->was_stopped = true;
    }
    sum_up(surveyor);
    alike_free(&surveyor->alike);
    free(surveyor);
    return ok;
}

void survey_free(Survey *self) {
    cases_free(&self->cases);
    case_destroy(&self->lead);
}
