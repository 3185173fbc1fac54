#include "scheduler/search/finding.h"

const char *const VERDICTS[] = {"holds", "fails", "undecided"};

void finding_measure(Finding *self, const Exploration *exploration) {
    const Graph *graph = &exploration->graph;
    self->form = graph->form;
    self->states = graph->count;
    self->edges = graph->edge_count;
    self->depth = graph->depth;
    exploration_count_whys(exploration, &self->whys);
    self->bytes = bytes_in_use(graph);
    for (uint32_t i = 0; i < graph->count; i++) {
        self->skipped += (graph->vertices[i].marks & IS_SKIPPED) != 0;
    }
}

void finding_add(Finding *self, const Finding *other) {
    self->states += other->states;
    self->edges += other->edges;
    self->depth = larger_size(self->depth, other->depth);
    self->bytes = larger_size(self->bytes, other->bytes);
    self->probed.count += other->probed.count;
    self->probed.rounds += other->probed.rounds;
    self->probed.deepest = larger_size(self->probed.deepest, other->probed.deepest);
    why_counts_merge(&self->whys, &other->whys);
}

// Ctrl-C ends the program too, which is not its fault.
Cause cause_of_end(const Search *search, const Error *error) {
    Error ignored;
    return error->status == STATUS_CANCELLED || !caller_check(&search->decider.caller, &ignored)
               ? CAUSE_INTERRUPT
               : CAUSE_PROGRAM;
}
