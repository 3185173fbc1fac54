#include "scheduler/search/search_space.h"

#include "scheduler/world/meeting.h"

// A swarm is turned and scaled about its own centre, and mirrored in any line through that.
static unsigned goal_merges(const Goal *goal, unsigned symmetries) {
    unsigned merges = symmetries & goal->symmetries;
    merges &= merges & BY_TRANSLATION ? BY_ANY : BY_RENAMING;
    return merges & (merges & BY_ROTATION ? BY_ANY : BY_ANY & ~BY_REFLECTION);
}

// An error that is tried has a direction and a length, and a Byzantine robot's hull has a place.
static unsigned model_symmetries(const Model *model, unsigned agree) {
    unsigned lost = (agree & AGREE_CHIRALITY ? BY_REFLECTION : 0) |
                    (agree & AGREE_Y_AXIS ? BY_ROTATION | BY_REFLECTION : 0) |
                    (agree & AGREE_UNIT ? BY_SCALE : 0) | (model->bound ? BY_RENAMING : 0) |
                    (model->error > 0 ? BY_ROTATION | BY_REFLECTION | BY_SCALE : 0);
    return model->has_byzantine ? 0 : BY_ANY & ~lost;
}

SearchSpace search_space_new(const Search *search, Premises premises) {
    const Scenario *scenario = search->scenario;
    const Goal *goal = scenario->goal;
    SearchSpace space = {search, premises, setup_copy(&scenario->setup)};
    Model *model = &space.setup.model;
    model->stop = STOP_NEVER;
    space.setup.seed = premises.seed;
    // A program is first asked in the world's own axes, where its arithmetic loses least. A
    // built-in algorithm gets the frames of a run, which then follows the search to the last bit.
    bool in_own_axes = premises.frames == FRAMES_FRESH && searches_program(search);
    space.setup.frames = in_own_axes ? FRAMES_GLOBAL : premises.frames;
    Problem problem = scenario_problem(scenario);
    // A guess may be that the unit does not matter, though it is common.
    space.agree = model->agree & ~(premises.is_guess ? (unsigned)AGREE_UNIT : 0);
    unsigned allowed =
        premises.merges & invariants_symmetries(&problem) & model_symmetries(model, space.agree);
    // A bound counts the looks that show nothing, and variants take their room in an act.
    bool all_steps_count =
        search->tries_all_orders || model->bound || model->compass > 0 || only_samples(search);
    bool split = schedule_splits_cycles(model->schedule);
    bool judges_destinations = split && model->delta > 0 && goal->rest == REST_NOT_NEEDED;
    space.form = (StateForm){
        .robots = space.setup.count,
        .points = (size_t)1 + split + judges_destinations,
        .merges = goal_merges(goal, allowed) |
                  (goal->closeness && allowed & BY_TRANSLATION ? allowed & BY_SCALE : 0),
        .small = premises.small,
        .skips_unseen = split && !all_steps_count,
        .bound = model->bound};
    // Where a look shows nothing, a round is its looks and then its other steps, in any order.
    bool is_serial = space.form.skips_unseen && invariants_allow_one_by_one(&problem) &&
                     !(model->schedule->phases[0] & DOES_COMPUTE && model->colours);
    space.most_busy = is_serial || model->schedule->wakes == WAKES_ONE ? 1 : space.form.robots;
    model->compass = chooses_compasses(&space) ? 0 : model->compass;
    model->error = 0;
    model->bound = 0;
    return space;
}

double least_followed_size(const SearchSpace *space) {
    double extent = points_extent(space->setup.positions, space->setup.count);
    return meeting_floor((Box){{extent, 0}, {extent, 0}});
}
