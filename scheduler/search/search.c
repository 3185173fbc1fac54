// A failure is one that a run has played, so any guess at the symmetries may find it. `holds` comes
// only from an attempt that merges by those that the scenario has.
#include "scheduler/search/search.h"

#include "common/geometry/tolerance.h"

// Of delta or visibility: the radius below which they are first taken to have no say. It is cut by
// the second factor as often as that turns out to be wrong.
static const double SMALL_RADIUS = 0.467;
static const double SMALLER = 1.0 / 131;
// A failure in particular frames is sought in the global one, and with less care in so many others.
enum { FIXED_SEEDS = 4, STATES_A_SEED = 20000 };

bool search_check(const Search *search, Error *error) {
    const Scenario *scenario = search->scenario;
    const Setup *setup = &scenario->setup;
    if (setup->count > MOST_SEARCHED_ROBOTS) {
        return bad_input(error, "a search takes at most %d robots, not %zu; try `scheduler sweep`",
                         MOST_SEARCHED_ROBOTS, setup->count);
    }
    if (setup->model.novel_key) {
        return bad_input(error, "a search cannot allow for %s; try `scheduler sweep`",
                         setup->model.novel_key);
    }
    if (setup->step_count > 0) {
        return bad_input(error,
                         "%s: a search cannot follow a script, since its states have no round; "
                         "leave it out, and give --late-crashes or delta for crashes and stops",
                         setup->script[0].place);
    }
    return searches_program(search) || !scenario->algorithm->is_random ||
           bad_input(error, "%s tosses coins, and a search has none; try `scheduler sweep`",
                     scenario->algorithm->name);
}

static double small_radius(const Model *model) {
    return SMALL_RADIUS * lesser(model->delta > 0 ? model->delta : INFINITY,
                                 model->visibility > 0 ? model->visibility : INFINITY);
}

static bool is_final(const Finding *finding) {
    return finding_verdict(finding) == SEARCH_FAILS || finding->cause == CAUSE_INTERRUPT;
}

// Its finding replaces the one so far.
static bool attempt_again(const Search *search, Premises premises, Finding *finding, Error *error) {
    counter_example_free(&finding->example);
    return search_attempt(search, premises, finding, error);
}

static bool search_own_frames(const Search *search, FrameMode frames, uint64_t seed,
                              Finding *finding, Error *error) {
    unsigned renaming = frames == FRAMES_GLOBAL ? BY_RENAMING : 0;
    Premises exact = {frames, seed, BY_TRANSLATION | renaming, INFINITY};
    Premises guess = {frames, seed, (BY_ANY & ~BY_RENAMING) | renaming,
                      small_radius(&search->scenario->setup.model), .is_guess = true};
    return search_attempt(search, guess, finding, error) &&
           (is_final(finding) || attempt_again(search, exact, finding, error));
}

// Whether the doubt may come from having merged states of different sizes.
static bool doubts_scale(const Search *search, const Finding *finding) {
    const Scenario *scenario = search->scenario;
    bool has_length = isfinite(finding->form.small);
    if (!(finding->form.merges & BY_SCALE) || finding->marks & NEEDS_FRAMES) {
        return false;
    }
    if (finding->cause == CAUSE_FRAMES) {
        return scenario->setup.model.visibility > 0 && finding->recheck.stands_for_smaller;
    }
    return (finding->cause == CAUSE_UNCONFIRMED && (has_length || scenario->goal->closeness)) ||
           (finding->cause == CAUSE_CONVERGES && scenario->goal->closeness);
}

static bool search_any_frames(const Search *search, Finding *finding, Error *error) {
    const Setup *setup = &search->scenario->setup;
    Premises premises = {FRAMES_FRESH, setup->seed, BY_ANY, small_radius(&setup->model)};
    double least = ON_PATTERN * points_extent(setup->positions, setup->count);
    bool ok = search_attempt(search, premises, finding, error);
    while (ok && doubts_scale(search, finding)) {
        premises.small = finding->cause == CAUSE_CONVERGES ? 0 : premises.small * SMALLER;
        if (!(isfinite(premises.small) && premises.small > least)) {
            premises.merges &= ~(unsigned)BY_SCALE;
        }
        ok = attempt_again(search, premises, finding, error);
    }
    return ok;
}

// Robots with any frames may have particular ones, though what holds in those is not enough.
static bool seek_failure_in_own_frames(const Search *search, Finding *finding, Error *error) {
    Search narrow = *search;
    bool ok = true;
    for (uint64_t i = 0; ok && i <= FIXED_SEEDS && !is_final(finding); i++) {
        Finding other;
        ok = search_own_frames(&narrow, i ? FRAMES_FIXED : FRAMES_GLOBAL,
                               i ? i : search->scenario->setup.seed, &other, error);
        bool replaces = !ok || is_final(&other);
        counter_example_free(replaces ? &finding->example : &other.example);
        *finding = replaces ? other : *finding;
        narrow.most_states =
            search->most_states < STATES_A_SEED ? search->most_states : STATES_A_SEED;
    }
    return ok;
}

bool search_run(const Search *search, Finding *finding, Error *error) {
    const Setup *setup = &search->scenario->setup;
    if (setup->frames != FRAMES_FRESH) {
        return search_own_frames(search, setup->frames, setup->seed, finding, error);
    }
    return search_any_frames(search, finding, error) &&
           ((finding->cause != CAUSE_FRAMES && finding->cause != CAUSE_UNCONFIRMED) ||
            seek_failure_in_own_frames(search, finding, error));
}
