#include "scheduler/render/highlights.h"

#include "common/memory.h"

enum { MOST_FAULT_ROUNDS = 4, MOST_TURNS = 28 };

static bool fault_begins(const World *world) {
    for (size_t i = 0; i < world->step_count; i++) {
        if (world->script[i].step.round == world->round) {
            return true;
        }
    }
    return false;
}

// 1 to 20, then 25, 30, 35 to 100, then 150, 200 and so on.
static bool is_round_number(size_t round) {
    size_t step = round <= 20 ? 1 : 5;
    while (round > 20 * step) {
        step *= 10;
    }
    return round % step == 0;
}

// Every given turn is shown, since a counter-example needs them all, and one more to close a loop.
Worth highlight_worth(const World *world, size_t *faults) {
    const Model *model = &world->setup->model;
    size_t turns = model->turn_count + (model->repeat_from > 0);
    size_t round = world->round;
    bool in_argument = turns <= MOST_TURNS
                           ? round <= turns
                           : model->repeat_from && round >= model->repeat_from && round <= turns &&
                                 round < model->repeat_from + MOST_TURNS;
    if (round == 1 || in_argument) {
        return WORTH_MUCH;
    }
    if (*faults < MOST_FAULT_ROUNDS && fault_begins(world)) {
        ++*faults;
        return WORTH_MUCH;
    }
    return is_round_number(round) && !model->repeat_from ? WORTH_SOME : WORTH_NONE;
}

static bool is_quiet(const Scene *scene) {
    for (size_t i = 0; i < scene->count; i++) {
        if (scene->marks[i] & MARK_PENDING) {
            return false;
        }
    }
    return !scene_has_change(scene);
}

size_t highlights_trim(Scene *scenes, const Worth *worth, size_t count) {
    size_t kept = count;
    while (kept > 0 && worth[kept - 1] != WORTH_MUCH && is_quiet(&scenes[kept - 1])) {
        kept--;
    }
    if (kept + 1 == count) {
        return count;
    }
    for (size_t i = kept; i < count; i++) {
        scene_free(&scenes[i]);
    }
    return kept;
}

static double gap_between(size_t a, size_t b) { return fabs(sqrt((double)a) - sqrt((double)b)); }

// The scene that is farthest from those chosen and from the end; `count` if there is none.
static size_t loneliest(const Scene *scenes, const bool *chosen, size_t count, size_t last_round) {
    size_t best = count;
    double widest = 0;
    for (size_t i = 0; i < count; i++) {
        double gap = gap_between(scenes[i].round, last_round + 1);
        for (size_t k = 0; k < count; k++) {
            gap = chosen[k] ? lesser(gap, gap_between(scenes[i].round, scenes[k].round)) : gap;
        }
        best = gap > widest ? i : best;
        widest = greater(gap, widest);
    }
    return best;
}

size_t highlights_choose(Scene *scenes, const Worth *worth, size_t count, size_t most,
                         size_t last_round) {
    bool *chosen = allocate(count + 1, sizeof *chosen);
    size_t taken = 0;
    for (size_t i = 0; i < count; i++) {
        chosen[i] = worth[i] == WORTH_MUCH;
        taken += chosen[i];
    }
    for (; taken < most; taken++) {
        chosen[loneliest(scenes, chosen, count, last_round)] = true;
    }
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (chosen[i]) {
            scenes[kept++] = scenes[i];
        } else {
            scene_free(&scenes[i]);
        }
    }
    free(chosen);
    return kept;
}
