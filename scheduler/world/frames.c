#include "scheduler/world/frames.h"

#include "scheduler/world/script.h"

static double compass_degrees(const World *self, uint64_t key, size_t robot) {
    const Step *step = script_step_on(self, &COMPASS_ACTION, robot);
    Random random = random_from_key(key, robot, FOR_COMPASS);
    return step ? step->amount : (2 * random_fraction(&random) - 1) * self->setup->model.compass;
}

Frame agreed_frame(const World *self, uint64_t key, size_t robot, Frame drawn) {
    const Model *model = &self->setup->model;
    Frame frame = frame_agreeing(drawn, model->agree);
    return model->compass > 0 ? frame_turned(frame, compass_degrees(self, key, robot)) : frame;
}
