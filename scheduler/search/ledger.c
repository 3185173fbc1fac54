#include "scheduler/search/ledger.h"

Search ledger_search(const Ledger *self, const Case *own, size_t budget) {
    Search search = *self->search;
    search.scenario = &own->scenario;
    search.most_states = budget;
    search.earlier = (SearchProgress){.states = self->sum.states,
                                      .starts = census_starts(&self->survey->census)};
    search.most_bytes -= graph_bytes(&self->alike.graph);
    return search;
}

void ledger_count_work(Ledger *self, Finding *found) {
    found->bytes += graph_bytes(&self->alike.graph);
    finding_add(&self->sum, found);
}

// The case is then the caller's.
static Case *settle(Ledger *self, size_t index, Cause cause) {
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

void ledger_settle(Ledger *self, size_t index, Cause cause) {
    Case *done = settle(self, index, cause);
    case_destroy(&done);
}

void ledger_drop(Ledger *self, Case **own, uint64_t *counter) {
    alike_hand_over(&self->alike, *own, counter);
    case_destroy(own);
}

// Takes over the finding, and the case, which is NULL if it holds.
static void offer_lead(Ledger *self, Case *own, Finding *found) {
    Case **lead = &self->survey->lead;
    bool fails = finding_verdict(found) == SEARCH_FAILS;
    if (!*lead ||
        (own && (fails == ledger_has_failed(self) ? own->place < (*lead)->place : fails))) {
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

void ledger_settle_as(Ledger *self, size_t index, Finding *found) {
    offer_lead(self, settle(self, index, found->cause), found);
}

void ledger_count_holding(Ledger *self, Finding *found) {
    Finding *sum = &self->sum;
    size_t frames = found->recheck.frames;
    sum->marks |= found->marks;
    sum->skipped += found->skipped;
    sum->worst_rounds = larger_size(sum->worst_rounds, found->worst_rounds);
    sum->recheck.frames =
        sum->recheck.frames && sum->recheck.frames < frames ? sum->recheck.frames : frames;
    offer_lead(self, NULL, found);
}

void ledger_sum_up(const Ledger *self) {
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
