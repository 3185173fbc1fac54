#include "scheduler/search/search.h"

#include "scheduler/net/interrupt.h"
#include "scheduler/search/explore.h"
#include "scheduler/search/loops.h"

// Loops are looked for when there are this many edges, and then each time that they have
// multiplied.
enum { FIRST_CHECK = 4096, CHECK_FACTOR = 4 };
// In how many sets of frames a failure is played, where frames are known to matter and where not.
enum { MANY_SEEDS = 256, FEW_SEEDS = 4 };

typedef struct {
    SearchSpace space;
    Exploration exploration;
    bool unconfirmed; // the graph has a failure that no run has shown
    Finding *finding;
} Attempt;

bool search_check(const Search *search, Error *error) {
    const Scenario *scenario = search->scenario;
    const Setup *setup = &scenario->setup;
    if (setup->count > MOST_SEARCHED_ROBOTS) {
        return bad_input(error, "a search takes at most %d robots, not %zu; try `scheduler sweep`",
                         MOST_SEARCHED_ROBOTS, setup->count);
    }
    if (setup->step_count > 0) {
        return bad_input(error,
                         "%s: a search cannot follow a script, since its states have no round; "
                         "leave it out, and give --late-crashes or delta for crashes and stops",
                         setup->script[0].place);
    }
    return search->program || !scenario->algorithm->is_random ||
           bad_input(error, "%s tosses coins, and a search has none; try `scheduler sweep`",
                     scenario->algorithm->name);
}

static SearchCause cause_of(const Graph *graph, const Execution *execution) {
    if (execution->rounds > execution->lead_in) {
        return execution->loop_moves || execution->loop_recolours ? CAUSE_LOOP : CAUSE_STALL;
    }
    uint32_t last =
        execution->rounds ? execution->vertices[execution->rounds - 1] : execution->start;
    return graph->vertices[last].marks & IS_COLLISION ? CAUSE_COLLISION : CAUSE_UNSOLVABLE;
}

// Where each robot has one frame, a loop that turns on a choice of frames proves nothing.
static bool is_too_free(const Attempt *self) {
    return !self->space.form.keeps_axes &&
           self->space.search->scenario->setup.frames != FRAMES_FRESH &&
           self->exploration.marks & (HAS_TIES | NEEDS_FRAMES);
}

static bool look_for_failure(Attempt *self, Error *error) {
    const Exploration *exploration = &self->exploration;
    const Graph *graph = &exploration->graph;
    Finding *finding = self->finding;
    Failures failures = loops_find_failures(&self->space, graph);
    for (uint32_t i = 0, found = 0; i < exploration->expanded && found < MOST_FAILURES / 2; i++) {
        if (graph->vertices[i].marks & (IS_COLLISION | IS_UNSOLVABLE)) {
            failures_add(&failures, execution_to(graph, i));
            found++;
        }
    }
    size_t seeds = exploration->marks & (HAS_TIES | NEEDS_FRAMES) ? MANY_SEEDS : FEW_SEEDS;
    bool ok = true;
    for (size_t i = 0; ok && i < failures.count && !finding->example.present && !is_too_free(self);
         i++) {
        const Execution *execution = &failures.executions[i];
        ok = counter_example_confirm(&self->space, graph, execution, seeds, &finding->example,
                                     error);
        finding->cause = finding->example.present ? cause_of(graph, execution) : CAUSE_NONE;
    }
    self->unconfirmed = failures.any && !finding->example.present;
    failures_free(&failures);
    return ok;
}

// Until there is a failure, or no more to explore. Another attempt takes over from one that has
// found frames to matter, if the scenario names them.
static bool explore(Attempt *self, Error *error) {
    Exploration *exploration = &self->exploration;
    size_t next_check = FIRST_CHECK;
    for (bool over = false; !over;) {
        uint8_t known = exploration->marks;
        if (!exploration_advance(exploration, error)) {
            return false;
        }
        over = exploration->is_full || exploration_is_closed(exploration) ||
               (is_too_free(self) && (self->unconfirmed || exploration->marks & NEEDS_FRAMES));
        bool due = exploration->graph.edge_count >= next_check;
        next_check = due ? (size_t)CHECK_FACTOR * exploration->graph.edge_count : next_check;
        if ((over || due || exploration->marks & ~known & (IS_COLLISION | IS_UNSOLVABLE)) &&
            !look_for_failure(self, error)) {
            return false;
        }
        over |= self->finding->example.present;
    }
    return exploration_finish(exploration, error);
}

// Why a graph with no failure is no proof. CAUSE_NONE if it is one.
static SearchCause find_doubt(const Attempt *self) {
    const Exploration *exploration = &self->exploration;
    if (exploration->marks & NEEDS_FRAMES) {
        return CAUSE_FRAMES;
    }
    if (self->unconfirmed) {
        return CAUSE_UNCONFIRMED;
    }
    if (exploration->is_full) {
        return exploration->graph.count >= self->space.search->most_states ? CAUSE_STATES
                                                                           : CAUSE_MEMORY;
    }
    if (exploration->marks & IS_TOO_FINE) {
        return CAUSE_ROUNDING;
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
    finding->form = graph->form;
    finding->marks = exploration->marks;
    finding->shrinking = extra_shrinking(&self->space);
    finding->starts = exploration->starts;
    finding->states = graph->count;
    finding->edges = graph->edge_count;
    finding->depth = graph->depth;
    finding->bytes = bytes_in_use(graph);
    for (uint32_t i = 0; i < graph->count; i++) {
        finding->skipped += (graph->vertices[i].marks & IS_SKIPPED) != 0;
    }
    if (finding_verdict(finding) == SEARCH_UNDECIDED) {
        Execution execution = execution_to(graph, last_unfinished(graph));
        finding->example = counter_example_unfinished(&self->space, graph, &execution);
        execution_free(&execution);
    } else if (exploration_is_closed(exploration) && find_doubt(self) == CAUSE_NONE) {
        finding->worst_rounds = loops_worst_rounds(graph);
    }
}

static bool attempt(const Search *search, FrameMode frames, bool keeps_scale, Finding *finding,
                    Error *error) {
    *finding = (Finding){.frames = frames, .worst_rounds = FOREVER};
    Attempt self = {search_space_new(search, frames, keeps_scale), .finding = finding};
    bool ok = exploration_begin(&self.exploration, &self.space, error) && explore(&self, error);
    if (!ok) {
        // Ctrl-C ends the program too, which is not its fault.
        Error ignored;
        ok = !interrupt_check(&ignored);
        finding->cause = ok ? CAUSE_INTERRUPT : CAUSE_PROGRAM;
        counter_example_free(&finding->example);
    } else if (!finding->example.present) {
        finding->cause = find_doubt(&self);
    }
    if (ok) {
        sum_up(&self);
    }
    finding->states = self.exploration.graph.count;
    exploration_free(&self.exploration);
    setup_free(&self.space.setup);
    return ok;
}

// The first attempt lets the adversary choose any frames, and merges the most states. If that is
// what leaves it in doubt, a second takes the frames and the sizes as they are.
bool search_run(const Search *search, Finding *finding, Error *error) {
    FrameMode frames = search->scenario->setup.frames;
    if (!attempt(search, FRAMES_FRESH, false, finding, error)) {
        return false;
    }
    bool by_frames = finding->marks & (HAS_TIES | NEEDS_FRAMES);
    bool by_size = search->scenario->goal->takes_epsilon && !finding->form.keeps_scale;
    if (finding->cause != CAUSE_FRAMES &&
        !(finding->cause == CAUSE_UNCONFIRMED && (by_frames || by_size))) {
        return true;
    }
    // Robots with any frames may all have the same, but what holds for those is not enough.
    bool narrows = by_frames && frames == FRAMES_FRESH;
    Finding second;
    frames = narrows ? FRAMES_GLOBAL : frames;
    bool ok = attempt(search, by_frames ? frames : FRAMES_FRESH, true, &second, error);
    if (ok && narrows && finding_verdict(&second) != SEARCH_FAILS) {
        counter_example_free(&second.example);
    } else {
        counter_example_free(&finding->example);
        *finding = second;
    }
    return ok;
}
