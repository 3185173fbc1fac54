#include "scheduler/search/attempt.h"

// Loops are looked for when there are this many edges, and then each time that they have
// multiplied.
enum { FIRST_CHECK = 4096, CHECK_FACTOR = 4 };
// From so many states on, probes get a round for every so many. Once the budget is used they get
// more, and as many again as there are states, up to a limit.
enum { FIRST_PROBED = 16384, STATES_A_ROUND = 32, STATES_A_LAST_ROUND = 8, MOST_EXTRA = 8192 };
// After a loop, they look for a broken invariant for so many rounds a state, up to a limit.
enum { BREAK_ROUNDS_A_STATE = 16, MOST_BREAK_STATES = 2048 };
// In how many sets of frames a failure is played, where frames are known to matter and where not.
enum { MANY_SEEDS = 256, FEW_SEEDS = 4 };

typedef struct {
    SearchSpace space;
    Exploration exploration;
    Replays *replays;
    Walk *walk;       // once there has been a probe
    bool unconfirmed; // the graph has a failure that no run has shown
    Finding *finding;
} Attempt;

static Cause cause_of(const Graph *graph, const Execution *execution) {
    if (execution->rounds > execution->lead_in) {
        return execution->loop_moves || execution->loop_recolours ? CAUSE_CYCLES : CAUSE_STALLED;
    }
    uint32_t last =
        execution->rounds ? execution->vertices[execution->rounds - 1] : execution->start;
    return graph->vertices[last].cause;
}

static size_t seeds_for(const Attempt *self) {
    return self->exploration.marks & (HAS_TIES | NEEDS_FRAMES) ? MANY_SEEDS : FEW_SEEDS;
}

static bool confirm(Attempt *self, const Execution *execution, Error *error) {
    Exploration *exploration = &self->exploration;
    Finding *finding = self->finding;
    Recheck recheck = {0};
    bool ok = counter_example_confirm(self->replays, execution, seeds_for(self), &finding->example,
                                      error) &&
              (!finding->example.drifts ||
               recheck_loop(exploration, &self->space, execution, &recheck, error));
    if (recheck.needs_frames || recheck.needs_size) {
        counter_example_free(&finding->example);
    }
    finding->cause =
        finding->example.present ? cause_of(&exploration->graph, execution) : CAUSE_NONE;
    return ok;
}

static bool look_for_failure(Attempt *self, Error *error) {
    const Exploration *exploration = &self->exploration;
    const Graph *graph = &exploration->graph;
    Finding *finding = self->finding;
    Failures failures = loops_find_failures(&self->space, graph);
    for (uint32_t i = 0, found = 0; i < exploration->expanded && found < MOST_FAILURES / 2; i++) {
        if (graph->vertices[i].marks & IS_FAILURE) {
            failures_add(&failures, execution_to(graph, i));
            found++;
        }
    }
    bool ok = true;
    for (size_t i = 0; ok && i < failures.count && !finding->example.present; i++) {
        ok = confirm(self, &failures.executions[i], error);
    }
    self->unconfirmed = failures.any && !finding->example.present;
    failures_free(&failures);
    return ok;
}

// Only the whole graph can say what a loop that drifts needs, so a probe leaves those to it.
static bool confirm_probe(Attempt *self, const Execution *execution, Error *error) {
    Finding *finding = self->finding;
    const Graph *graph = walk_graph(self->walk);
    Replays *replays = replays_new(&self->space, graph);
    bool ok =
        counter_example_confirm(replays, execution, seeds_for(self), &finding->example, error);
    replays_destroy(&replays);
    if (finding->example.drifts) {
        counter_example_free(&finding->example);
    }
    finding->cause = finding->example.present ? cause_of(graph, execution) : CAUSE_NONE;
    return ok;
}

// Until one fails, or all together have played so many rounds.
static bool send_probes(Attempt *self, size_t rounds, bool wants_loops, Error *error) {
    const Graph *graph = &self->exploration.graph;
    Finding *finding = self->finding;
    bool ok = true;
    while (ok && finding->probed.rounds < rounds && !finding->example.present) {
        Failures failures;
        self->walk = self->walk ? self->walk : walk_new(&self->space, graph);
        ok = probe_send(self->walk, &self->space, graph, wants_loops, &finding->probed, &failures,
                        error) &&
             (failures.count == 0 || confirm_probe(self, &failures.executions[0], error));
        failures_free(&failures);
    }
    return ok;
}

// A probe's loop is long, and would hide the graver failure: an invariant that breaks on the way.
static bool prefer_break(Attempt *self, Error *error) {
    Finding *finding = self->finding;
    CounterExample loop = finding->example;
    Cause cause = finding->cause;
    finding->example = (CounterExample){0};
    size_t states = self->exploration.graph.count;
    size_t more = BREAK_ROUNDS_A_STATE * (states < MOST_BREAK_STATES ? states : MOST_BREAK_STATES);
    bool ok = send_probes(self, finding->probed.rounds + more, false, error);
    if (finding->example.present) {
        counter_example_free(&loop);
    } else {
        finding->example = loop;
        finding->cause = cause;
    }
    return ok;
}

static bool probe(Attempt *self, Error *error) {
    const Graph *graph = &self->exploration.graph;
    Finding *finding = self->finding;
    size_t extra = graph->count < MOST_EXTRA ? graph->count : MOST_EXTRA;
    size_t rounds = self->exploration.is_full      ? extra + graph->count / STATES_A_LAST_ROUND
                    : graph->count >= FIRST_PROBED ? graph->count / STATES_A_ROUND
                                                   : 0;
    if (finding->example.present) {
        return true;
    }
    return send_probes(self, rounds, true, error) &&
           (!finding->example.loop || !self->space.search->scenario->always ||
            prefer_break(self, error));
}

// Until there is a failure, or no more to explore.
static bool explore(Attempt *self, Error *error) {
    Exploration *exploration = &self->exploration;
    size_t next_check = FIRST_CHECK;
    for (bool over = false; !over;) {
        uint16_t known = exploration->marks;
        if (!exploration_advance(exploration, error)) {
            return false;
        }
        over = exploration->is_full || exploration_is_closed(exploration);
        bool due = exploration->graph.edge_count >= next_check;
        next_check = due ? (size_t)CHECK_FACTOR * exploration->graph.edge_count : next_check;
        if ((over || due || exploration->marks & ~known & IS_FAILURE) &&
            !look_for_failure(self, error)) {
            return false;
        }
        if ((over || due) && !exploration_is_closed(exploration) && !probe(self, error)) {
            return false;
        }
        over |= self->finding->example.present;
    }
    return true;
}

// Why a graph with no failure is no proof. CAUSE_NONE if it is one.
static Cause find_doubt(const Attempt *self) {
    const Exploration *exploration = &self->exploration;
    if (exploration->marks & NEEDS_FRAMES || self->finding->recheck.needs_frames) {
        return CAUSE_FRAMES;
    }
    if (self->unconfirmed || self->finding->recheck.needs_size) {
        return CAUSE_UNCONFIRMED;
    }
    if (exploration->is_full) {
        return exploration_lacks_memory(exploration) ? CAUSE_MEMORY : CAUSE_STATES;
    }
    if (only_samples(self->space.search)) {
        return CAUSE_SAMPLED;
    }
    if (exploration->marks & IS_TOO_FINE) {
        return CAUSE_CONVERGES;
    }
    return loops_approach_limit(&exploration->graph) ? CAUSE_LIMIT : CAUSE_NONE;
}

// The deepest that is not known to be an end.
static uint32_t last_unfinished(const Graph *graph) {
    uint32_t end = graph->count;
    while (end > 1 && graph->vertices[end - 1].marks & (IS_MET | IS_SKIPPED)) {
        end--;
    }
    return end - 1;
}

static void sum_up(const Attempt *self) {
    const Exploration *exploration = &self->exploration;
    const Graph *graph = &exploration->graph;
    Finding *finding = self->finding;
    finding_measure(finding, exploration);
    finding->marks = exploration->marks;
    finding->starts = exploration->starts;
    if (finding_verdict(finding) == SEARCH_UNDECIDED) {
        Execution execution = execution_to(graph, last_unfinished(graph));
        finding->example = counter_example_unfinished(self->replays, &execution);
        execution_free(&execution);
    } else if (exploration_is_closed(exploration) && find_doubt(self) == CAUSE_NONE &&
               !(exploration->marks & IS_AT_FLOOR)) {
        finding->worst_rounds = loops_worst_rounds(graph);
    }
}

static bool recheck(Attempt *self, Error *error) {
    bool seems_to_hold = !self->finding->example.present && find_doubt(self) == CAUSE_NONE;
    return !seems_to_hold || self->space.premises.is_guess ||
           recheck_graph(&self->exploration, &self->space, &self->finding->recheck, error);
}

bool search_attempt(const Search *search, Premises premises, Finding *finding, Error *error) {
    *finding = (Finding){.premises = premises, .worst_rounds = FOREVER};
    Attempt self = {search_space_new(search, premises), .finding = finding};
    exploration_begin(&self.exploration, &self.space);
    bool ok = exploration_add_start(&self.exploration, &self.space.setup, error);
    self.replays = replays_new(&self.space, &self.exploration.graph);
    ok = ok && explore(&self, error) && recheck(&self, error) &&
         exploration_finish(&self.exploration, error) &&
         users_judge_finish(&search->scenario->judge, error);
    if (!ok) {
        finding->cause = cause_of_end(search, error);
        ok = finding->cause == CAUSE_INTERRUPT;
        counter_example_free(&finding->example);
    } else if (!finding->example.present) {
        finding->cause = find_doubt(&self);
    }
    if (ok) {
        sum_up(&self);
    }
    finding->states = self.exploration.graph.count;
    if (search->ran_out) {
        *search->ran_out |= self.exploration.is_full;
    }
    replays_destroy(&self.replays);
    walk_destroy(&self.walk);
    exploration_free(&self.exploration);
    setup_free(&self.space.setup);
    return ok;
}
