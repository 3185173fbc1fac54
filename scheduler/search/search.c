// A failure is one that a run has played, so any guess at the symmetries may find it. `holds` comes
// only from an attempt that merges by those that the scenario has.
#include "scheduler/search/search.h"

#include "common/geometry/tolerance.h"
#include "scheduler/search/tallies.h"
#include "scheduler/search/variants.h"

// Of delta or visibility: the radius below which they are first taken to have no say. It is cut by
// the second factor as often as that turns out to be wrong.
static const double SMALL_RADIUS = 0.467;
static const double SMALLER = 1.0 / 131;
// A failure in particular frames is sought in the global one, and with less care in so many others.
enum { FIXED_SEEDS = 4, STATES_A_SEED = 20000 };
// Each makes three times as many searches.
enum { MOST_FIXED_COMPASSES = 8 };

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
    if (!tallies_fit(setup->count, setup->model.bound)) {
        return bad_input(error,
                         "a search cannot count %zu looks for each of %zu robots; lower the bound",
                         setup->model.bound, setup->count);
    }
    if (setup->model.compass > 0 && setup->frames == FRAMES_FIXED &&
        setup->count - setup->crashed.count > MOST_FIXED_COMPASSES) {
        return bad_input(
            error,
            "a search takes at most %d live robots with fixed compasses; try `scheduler sweep`",
            MOST_FIXED_COMPASSES);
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

static Premises exact_premises(FrameMode frames, uint64_t seed) {
    return (Premises){frames, seed, BY_TRANSLATION | (frames == FRAMES_GLOBAL ? BY_RENAMING : 0),
                      INFINITY};
}

Premises search_premises(const Search *search) {
    const Setup *setup = &search->scenario->setup;
    return setup->frames == FRAMES_FRESH
               ? (Premises){FRAMES_FRESH, setup->seed, BY_ANY, small_radius(&setup->model)}
               : exact_premises(setup->frames, setup->seed);
}

bool search_can_share(const Search *search) {
    const Setup *setup = &search->scenario->setup;
    return !only_samples(search) && !(setup->frames == FRAMES_FIXED && setup->model.compass > 0);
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
                              size_t compasses, Finding *finding, Error *error) {
    unsigned renaming = frames == FRAMES_GLOBAL ? BY_RENAMING : 0;
    Premises exact = exact_premises(frames, seed);
    exact.compasses = compasses;
    Premises guess = {frames,
                      seed,
                      (BY_ANY & ~BY_RENAMING) | renaming,
                      small_radius(&search->scenario->setup.model),
                      .is_guess = true,
                      .compasses = compasses};
    if (only_samples(search)) {
        return search_attempt(search, exact, finding, error); // there is nothing to guess
    }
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
    Premises premises = search_premises(search);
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

static bool doubts_frames(const Finding *finding) {
    return finding->cause == CAUSE_FRAMES || finding->cause == CAUSE_UNCONFIRMED;
}

// Robots with any frames may have particular ones, though what holds in those is not enough.
static bool seek_failure_in_own_frames(const Search *search, Finding *finding, Error *error) {
    Search narrow = *search;
    size_t few = search->most_states < STATES_A_SEED ? search->most_states : STATES_A_SEED;
    narrow.most_states = doubts_frames(finding) ? search->most_states : few;
    bool ok = true;
    for (uint64_t i = 0;
         ok && i <= (doubts_frames(finding) ? FIXED_SEEDS : 0) && !is_final(finding); i++) {
        Finding other;
        ok = search_own_frames(&narrow, i ? FRAMES_FIXED : FRAMES_GLOBAL,
                               i ? i : search->scenario->setup.seed, 0, &other, error);
        bool replaces = !ok || is_final(&other);
        counter_example_free(replaces ? &finding->example : &other.example);
        *finding = replaces ? other : *finding;
        narrow.most_states = few;
    }
    return ok;
}

// It holds only if it does in each choice of compasses. The counts are of all.
static bool search_fixed_compasses(const Search *search, Finding *finding, Error *error) {
    const Setup *setup = &search->scenario->setup;
    size_t choices = (size_t)pow(COMPASS_VARIANTS, (double)(setup->count - setup->crashed.count));
    bool ok = search_own_frames(search, FRAMES_FIXED, setup->seed, 0, finding, error);
    for (size_t i = 1; ok && i <= choices && !is_final(finding); i++) {
        Finding other;
        ok = search_own_frames(search, FRAMES_FIXED, setup->seed, i, &other, error);
        if (!ok || is_final(&other) || (other.cause && !finding->cause)) {
            Finding earlier = *finding;
            *finding = other;
            other = earlier;
        }
        finding_add(finding, &other);
        finding->skipped += other.skipped;
        finding->marks |= other.marks;
        finding->worst_rounds = larger_size(finding->worst_rounds, other.worst_rounds);
        counter_example_free(&other.example);
    }
    return ok;
}

bool search_run(const Search *search, Finding *finding, Error *error) {
    const Setup *setup = &search->scenario->setup;
    if (setup->frames == FRAMES_FIXED && setup->model.compass > 0) {
        return search_fixed_compasses(search, finding, error);
    }
    if (setup->frames != FRAMES_FRESH) {
        return search_own_frames(search, setup->frames, setup->seed, 0, finding, error);
    }
    if (!search_any_frames(search, finding, error)) {
        return false;
    }
    // With a common unit, only a guess can close a loop that shrinks.
    bool may_guess = finding->cause && setup->model.agree & AGREE_UNIT && !only_samples(search);
    return !(doubts_frames(finding) || may_guess) ||
           seek_failure_in_own_frames(search, finding, error);
}
