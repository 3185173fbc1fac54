// Every start gets a small budget before any gets a large one, so that one with no end of states
// does not hide the failure of a later one.
#include "scheduler/search/survey.h"

#include "common/memory.h"
#include "scheduler/scenario/assumptions.h"
#include "scheduler/search/batch.h"
#include "scheduler/search/search.h"

enum { FIRST_BUDGET = 2048, BUDGET_FACTOR = 8 };
enum { FIRST_BATCH = 16 };
// A budget is offered to no more cases once those that used it up come to a share of the states
// that would fill the memory; or, after a failure, to so many.
enum { BYTES_A_STATE = 256, WASTED_SHARE = 4, STATES_FOR_A_SMALLER_FAILURE = 1 << 18 };

static bool is_cut_short(const Ledger *self) {
    return !self->survey->keeps_going && ledger_has_failed(self);
}

// It stays open if a larger budget could decide it. Adds to `wasted` if it used this one up.
static bool search_alone(Ledger *self, size_t index, size_t budget, size_t *wasted, Error *error) {
    Search search = ledger_search(self, self->open[index], budget);
    bool ran_out = false;
    search.ran_out = &ran_out;
    Finding found;
    bool ok = search_run(&search, &found, error);
    if (ok && found.cause == CAUSE_INTERRUPT) {
        error_format(error, STATUS_CANCELLED, "cancelled");
        ok = false;
    }
    ledger_count_work(self, &found);
    ran_out &= finding_verdict(&found) == SEARCH_UNDECIDED;
    *wasted += !ran_out                      ? 0
               : found.cause == CAUSE_MEMORY ? self->search->most_bytes / BYTES_A_STATE
                                             : larger_size(found.states, FIRST_BUDGET);
    if (!ok || (ran_out && budget < self->search->most_states && found.cause != CAUSE_MEMORY)) {
        counter_example_free(&found.example);
    } else if (found.cause) {
        ledger_settle_as(self, index, &found);
    } else {
        ledger_settle(self, index, CAUSE_NONE);
        ledger_count_holding(self, &found);
        self->batch += self->batch == 1;
    }
    return ok;
}

static void close_gaps(Ledger *self) {
    size_t kept = 0;
    for (size_t i = 0; i < self->open_count; i++) {
        if (self->open[i] && is_cut_short(self) &&
            self->open[i]->place > self->survey->lead->place) {
            ledger_drop(self, &self->open[i], &self->uncounted);
        }
        self->open[kept] = self->open[i];
        kept += self->open[i] != NULL;
    }
    self->open_count = kept;
}

static bool is_worth_trying(const Ledger *self, const Case *own, size_t budget, size_t wasted) {
    if (!is_cut_short(self)) {
        return self->survey->keeps_going || budget <= FIRST_BUDGET ||
               wasted < self->search->most_bytes / BYTES_A_STATE / WASTED_SHARE;
    }
    return own->place < self->survey->lead->place && wasted < STATES_FOR_A_SMALLER_FAILURE &&
           budget < STATES_FOR_A_SMALLER_FAILURE;
}

// Gives each of the open cases, from `first` on, so many states.
static bool offer_budget(Ledger *self, size_t first, size_t budget, Error *error) {
    bool ok = true;
    size_t wasted = 0;
    for (size_t i = first, sieved = first; ok && i < self->open_count; i++) {
        if (self->open[i] && !is_worth_trying(self, self->open[i], budget, wasted)) {
            break;
        }
        ok = i < sieved || !self->open[i] || batch_sieve(self, i, budget, &sieved, error);
        ok = ok && (!self->open[i] || search_alone(self, i, budget, &wasted, error));
    }
    close_gaps(self);
    return ok;
}

static size_t next_budget(const Ledger *self, size_t budget) {
    size_t most = self->search->most_states;
    size_t next = budget == 0 ? FIRST_BUDGET : budget * BUDGET_FACTOR;
    return next >= most || (budget && next > self->search->most_bytes / BYTES_A_STATE) ? most
                                                                                       : next;
}

// Leaves none open.
static bool raise_budget(Ledger *self, Error *error) {
    bool ok = true;
    for (size_t budget = next_budget(self, 0); ok && budget < self->search->most_states;) {
        budget = next_budget(self, budget);
        ok = offer_budget(self, 0, budget, error);
    }
    for (size_t i = 0; ok && i < self->open_count; i++) {
        ledger_settle(self, i, CAUSE_STATES);
    }
    close_gaps(self);
    return ok;
}

// Takes over the case.
static bool admit(Ledger *self, Case *next, Error *error) {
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
        ledger_drop(self, &next, &self->uncounted);
    } else if (search.skips_unsolvable && start_is_unsolvable(&next->scenario, NULL)) {
        ledger_drop(self, &next, &survey->census.skipped);
    } else {
        self->open[self->open_count++] = next;
    }
    return true;
}

static bool take_batch(Ledger *self, Error *error) {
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

static bool search_all(Ledger *self, Error *error) {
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

bool survey_run(Survey *self, const Search *search, Finding *finding, Error *error) {
    Ledger *ledger = allocate(1, sizeof *ledger);
    ledger->survey = self;
    ledger->search = search;
    ledger->finding = finding;
    ledger->batch = FIRST_BATCH;
    ledger->sum.bytes = (size_t)RESERVED_MEGABYTES << 20;
    *finding = (Finding){.premises = search_premises(search)};
    bool ok = search_all(ledger, error);
    if (!ok) {
        Cause cause =
            error->status == STATUS_BAD_INPUT ? CAUSE_PROGRAM : cause_of_end(search, error);
        ok = cause == CAUSE_INTERRUPT;
        for (size_t i = 0; i < ledger->open_count; i++) {
            ledger_settle(ledger, i, cause);
        }
        if (!ok || !ledger_has_failed(ledger)) {
            counter_example_free(&finding->example);
            case_destroy(&self->lead);
            finding->cause = cause;
        }
        self->was_stopped = true;
    }
    ledger_sum_up(ledger);
    alike_free(&ledger->alike);
    free(ledger);
    return ok;
}

void survey_free(Survey *self) {
    cases_free(&self->cases);
    case_destroy(&self->lead);
}
