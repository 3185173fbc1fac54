#include "scheduler/search/terms.h"

Terms terms_new(const Search *search, FrameMode frames, bool keeps_scale) {
    const Scenario *scenario = search->scenario;
    Terms terms = {search, setup_copy(&scenario->setup)};
    Model *model = &terms.setup.model;
    model->stop = STOP_NEVER;
    // A program is first asked in the world's own axes, where its arithmetic loses least. A
    // built-in algorithm gets the frames of a run, which then follows the search to the last bit.
    if (frames != FRAMES_FRESH || search->program) {
        terms.setup.frames = frames == FRAMES_FRESH ? FRAMES_GLOBAL : frames;
    }
    bool split = schedule_splits_cycles(model->schedule);
    bool judges_destinations = split && model->delta > 0 && scenario->goal->takes_epsilon;
    terms.form = (StateForm){.robots = terms.setup.count,
                             .points = (size_t)1 + split + judges_destinations,
                             .keeps_scale = keeps_scale || frames != FRAMES_FRESH ||
                                            model->delta > 0 || model->visibility > 0,
                             .keeps_axes = frames != FRAMES_FRESH,
                             .keeps_names = frames == FRAMES_FIXED};
    return terms;
}
