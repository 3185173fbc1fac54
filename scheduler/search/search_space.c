#include "scheduler/search/search_space.h"

#include <float.h>

SearchSpace search_space_new(const Search *search, FrameMode frames, bool keeps_scale) {
    const Scenario *scenario = search->scenario;
    SearchSpace space = {search, setup_copy(&scenario->setup)};
    Model *model = &space.setup.model;
    model->stop = STOP_NEVER;
    // A program is first asked in the world's own axes, where its arithmetic loses least. A
    // built-in algorithm gets the frames of a run, which then follows the search to the last bit.
    if (frames != FRAMES_FRESH || search->program) {
        space.setup.frames = frames == FRAMES_FRESH ? FRAMES_GLOBAL : frames;
    }
    bool split = schedule_splits_cycles(model->schedule);
    bool judges_destinations = split && model->delta > 0 && scenario->goal->takes_epsilon;
    space.form = (StateForm){.robots = space.setup.count,
                             .points = (size_t)1 + split + judges_destinations,
                             .keeps_scale = keeps_scale || frames != FRAMES_FRESH ||
                                            model->delta > 0 || model->visibility > 0,
                             .keeps_axes = frames != FRAMES_FRESH,
                             .keeps_names = frames == FRAMES_FIXED};
    return space;
}

double extra_shrinking(const SearchSpace *space) {
    return judges_by_growth(space) ? 1 / greater(space->search->scenario->epsilon, DBL_EPSILON) : 1;
}
