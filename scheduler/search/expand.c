#include "scheduler/search/expand.h"

#include "common/geometry/tolerance.h"
#include "common/memory.h"
#include "scheduler/judge/judge.h"
#include "scheduler/search/look_batch.h"
#include "scheduler/search/marks.h"
#include "scheduler/search/spot_check.h"
#include "scheduler/search/symmetric_moves.h"
#include "scheduler/search/tallies.h"
#include "scheduler/search/variants.h"
#include "scheduler/world/round.h"

// What it takes to read the answers to one look, in the units of its frame.
typedef struct {
    Expansion *expansion;
    size_t robot;
    int32_t light;
    double reach; // destinations this near are one
    double extent, delta;
    size_t targets; // of a Byzantine robot, which takes only its light from the answer
} Asked;

struct Expander {
    const SearchSpace *space;
    const Graph *graph;
    World *start, *world;
    LookSpace look_space;
    Scratch scratch;
    LookBatch *looks;
    Asked *asked;
    size_t asked_count;
    WhyCounts whys;
    StateRoom *room;
};

Expander *expander_new(const SearchSpace *space, const Graph *graph) {
    size_t robots = space->form.robots;
    Expander *self = allocate(1, sizeof *self);
    *self =
        (Expander){.space = space,
                   .graph = graph,
                   .start = world_new(&space->setup),
                   .world = world_new(&space->setup),
                   .look_space = look_space_new(robots),
                   .scratch = scratch_new(2 * robots),
                   .looks = look_batch_new(space, EXPANDED_AT_ONCE * robots * variant_count(space)),
                   .asked = allocate(EXPANDED_AT_ONCE * robots, sizeof(Asked)),
                   .room = allocate(1, sizeof(StateRoom))};
    return self;
}

void expander_destroy(Expander **self) {
    if (*self) {
        world_destroy(&(*self)->start);
        world_destroy(&(*self)->world);
        look_space_free(&(*self)->look_space);
        look_batch_destroy(&(*self)->looks);
        free((*self)->scratch.next);
        free((*self)->asked);
        free((*self)->room);
        free(*self);
        *self = NULL;
    }
}

static const State *enter(Expander *self, uint32_t vertex) {
    const State *state = graph_state(self->graph, vertex, self->room);
    world_assign(self->world, self->start);
    state_restore(&self->space->form, state, self->world);
    self->world->round = self->graph->vertices[vertex].depth;
    return state;
}

static void add_option(PossibleActs *options, Act act, size_t answer) {
    options->acts[options->count] = (uint8_t)act;
    options->answers[options->count++] = (uint8_t)answer;
}

// `decisions` are the robot's different answers, or none if it is in the middle of its cycle.
static void list_options(const Expander *self, Expansion *expansion, size_t robot,
                         const Asked *asked, size_t decisions) {
    const Schedule *schedule = self->space->setup.model.schedule;
    PossibleActs *options = &expansion->options[robot];
    double still = self->space->setup.meeting == MEET_NEVER || !asked ? 0 : asked->reach / 2;
    // Such a robot may as well step in every round, and be crashed only when it next would act,
    // unless an invariant goes by who has crashed, or a bound counts its looks.
    bool is_split = schedule_splits_cycles(schedule);
    bool idle = decisions == 1 && !asked->targets && !self->space->form.bound &&
                (!is_split || self->space->form.skips_unseen) &&
                options->decisions[0].light == asked->light &&
                point_length(options->decisions[0].to) <= still;
    options->count = 0;
    if (schedule->wakes == WAKES_ONE || (schedule->wakes == WAKES_ANY && !idle)) {
        add_option(options, ACT_WAIT, 0);
    }
    if (idle || decisions == 0) {
        add_option(options, idle ? ACT_IDLE : ACT_GO, 0);
    }
    for (size_t i = 0; !idle && i < decisions; i++) {
        bool far =
            asked->delta > 0 && point_length(options->decisions[i].to) > asked->delta + still;
        add_option(options, far ? ACT_WHOLE : ACT_GO, i);
        if (far) {
            add_option(options, ACT_HALT, i);
            expansion->marks |= FEELS_SIZE;
        }
    }
    if ((!idle || is_split || scenario_can_break(self->space->search->scenario)) &&
        expansion->most_crashes > 0) {
        add_option(options, ACT_CRASH, 0);
    }
}

static void wake_all(World *world) {
    size_t live[MOST_SEARCHED_ROBOTS];
    RobotList turn = {live, 0};
    for (size_t i = 0; i < world->count; i++) {
        live[turn.count] = i;
        turn.count += !world->robots[i].crashed;
    }
    world_begin_turn(world, &turn);
}

// `unit` is that of the robot's frame.
static Ways ways_for(const Expander *self, const Expansion *expansion, double unit) {
    const Search *search = self->space->search;
    double radius = self->graph->vertices[expansion->vertex].radius;
    Ways ways = expansion->again;
    ways.least_scale = radius > 0 ? ways.least_scale / radius * unit : 1;
    ways.most_scale = radius > 0 ? ways.most_scale / radius * unit : 1;
    ways.agree = self->space->agree;
    return ways.skipped ? ways
                        : (Ways){.count = expansion->vertex < search->states_in_all_frames
                                              ? explored_frames(search)
                                              : 1,
                                 .agree = ways.agree,
                                 .keeps_frame = self->space->premises.frames != FRAMES_FRESH};
}

static size_t list_targets(const World *world, size_t robot, PossibleActs *options) {
    Point targets[MOST_ANSWERS];
    size_t count = byzantine_targets(world, robot, targets);
    for (size_t i = 0; i < count; i++) {
        options->decisions[i].to = targets[i];
        options->variants[i] = (uint8_t)i;
    }
    return count;
}

static void take_looks(Expander *self, Expansion *expansion) {
    World *world = self->world;
    double extent = points_extent(world->positions, world->count);
    double reach = world->setup->meeting == MEET_NEVER ? ON_PATTERN * extent : meeting_reach(world);
    double visibility = world->setup->model.visibility;
    double diameter = 2 * self->graph->vertices[expansion->vertex].radius;
    expansion->marks |= visibility > 0 && lesser(extent, diameter) >= visibility ? FEELS_SIZE : 0;
    wake_all(world);
    tallies_read(&self->space->form, &self->room->state, world, expansion->options);
    for (size_t i = 0; i < world->count; i++) {
        const RobotState *robot = &world->robots[i];
        if (robot->crashed) {
            expansion->options[i].count = 0;
            add_option(&expansion->options[i], ACT_WAIT, 0);
        } else if (world_wants_look(world, i)) {
            double unit = point_length(robot->frame.unit);
            for (size_t variant = 0; variant < variant_count(self->space); variant++) {
                View view = variant_look(self->space, world, i, variant, &self->look_space);
                look_batch_add(self->looks, &view, ways_for(self, expansion, unit));
            }
            self->asked[self->asked_count++] = (Asked){
                .expansion = expansion,
                .robot = i,
                .light = robot->light,
                .reach = reach / unit,
                .extent = extent / unit,
                .delta = robot->byzantine ? 0 : world->setup->model.delta / unit,
                .targets = robot->byzantine ? list_targets(world, i, &expansion->options[i]) : 0};
        } else {
            list_options(self, expansion, i, NULL, 0);
        }
    }
}

// The different answers to one look.
typedef struct {
    Decision decisions[MOST_ANSWERS];
    size_t count;
    double reach; // destinations this near are one
} Answers;

// False if it has that answer already.
static bool add_decision(const Asked *asked, Decision decision, Answers *known) {
    decision.light = decision.light == SAME_LIGHT ? asked->light : decision.light;
    for (size_t i = 0; i < known->count; i++) {
        if (known->decisions[i].light == decision.light &&
            point_distance(known->decisions[i].to, decision.to) <= known->reach) {
            return false;
        }
    }
    if (known->count < MOST_ANSWERS) {
        known->decisions[known->count++] = decision;
    } else {
        asked->expansion->marks |= NEEDS_FRAMES;
    }
    return true;
}

static void read_look(const Asked *asked, const Look *look, Answers *found) {
    const View *view = &look->view;
    const Decision *answers = look->answers;
    Expansion *expansion = asked->expansion;
    bool any_frame = !look->ways.keeps_frame;
    unsigned agree = look->ways.agree;
    double length = point_length(answers[0].to);
    Point images[2 * MOST_SEARCHED_ROBOTS];
    size_t image_count = any_frame ? symmetric_moves(view, answers[0].to, agree, images) : 0;
    found->reach = asked->reach * (asked->extent > 0 ? greater(1, length / asked->extent) : 1);
    found->count = 0;
    add_decision(asked, answers[0], found);
    for (size_t i = 0; i < image_count; i++) {
        add_decision(asked, (Decision){images[i], answers[0].light}, found);
    }
    expansion->marks |= found->count > 1 ? HAS_TIES : 0;
    for (size_t i = 1; i < look->ways.count; i++) {
        expansion->marks |= add_decision(asked, answers[i], found) ? NEEDS_FRAMES : 0;
    }
    // A robot that sees nobody elsewhere has only its frame to go by.
    if (any_frame && length > 0 && points_extent(view->points, view->count) == 0 &&
        !(agree & AGREE_Y_AXIS && agree & AGREE_UNIT)) {
        expansion->marks |= NEEDS_FRAMES;
    }
}

// Each answer stays in the frame of its variant, and they are compared in the plain one.
static void read_answers(const Expander *self, size_t index) {
    const Asked *asked = &self->asked[index];
    PossibleActs *options = &asked->expansion->options[asked->robot];
    size_t variants = variant_count(self->space);
    Answers found;
    Answers all;
    all.count = 0;
    all.decisions[0].light = asked->light;
    for (size_t variant = 0; variant < variants; variant++) {
        read_look(asked, look_batch_get(self->looks, index * variants + variant), &found);
        Frame turn = variant_frame(self->space, asked->robot, variant,
                                   frame_make((Point){0, 0}, (Point){1, 0}, 1));
        all.reach = found.reach;
        for (const Decision *own = found.decisions; own < found.decisions + found.count; own++) {
            size_t at = all.count;
            add_decision(asked, (Decision){frame_vector_out(&turn, own->to), own->light}, &all);
            if (all.count > at && !asked->targets) {
                options->decisions[at] = *own;
                options->variants[at] = (uint8_t)variant;
            }
        }
    }
    for (size_t i = 0; i < asked->targets; i++) {
        options->decisions[i].light = all.decisions[0].light;
    }
    list_options(self, asked->expansion, asked->robot, asked,
                 asked->targets ? asked->targets : all.count);
}

static bool mark(const Expander *self, Expansion *expansion, const State *state, Error *error) {
    const Scenario *scenario = self->space->search->scenario;
    Evidence evidence = {scenario_problem(scenario), self->world, self->scratch};
    Ruling ruling;
    if (scenario->judge.present) {
        if (!spot_check_ask(scenario, self->world, expansion->vertex, self->scratch, &ruling,
                            error)) {
            return false;
        }
        evidence.ruling = &ruling;
    }
    expansion->marks = marks_of(self->space, state, &evidence, &expansion->cause);
    return true;
}

bool expander_list_options(Expander *self, Expansion *expansions, size_t count, Error *error) {
    const SearchSpace *space = self->space;
    self->asked_count = 0;
    look_batch_clear(self->looks);
    for (Expansion *expansion = expansions; expansion < expansions + count; expansion++) {
        const State *state = enter(self, expansion->vertex);
        size_t live = (size_t)__builtin_popcountll(state_live_robots(&space->form, state));
        size_t crashed = space->form.robots - live;
        expansion->marks = 0;
        if (!expansion->again.skipped && !mark(self, expansion, state, error)) {
            return false;
        }
        expansion->goes_on = !(expansion->marks & ~IS_MET) && live > 0;
        expansion->most_crashes =
            space->setup.crashed.count + space->search->late_crashes - crashed;
        if (expansion->goes_on) {
            take_looks(self, expansion);
        }
    }
    if (!look_batch_ask(self->looks, error)) {
        return false;
    }
    for (size_t i = 0; i < self->asked_count; i++) {
        const Look *look = look_batch_get(self->looks, i * variant_count(space));
        read_answers(self, i);
        if (look->why.text[0] && !look->ways.skipped) {
            why_counts_add(&self->whys, &look->why, 1);
        }
    }
    return true;
}

size_t expander_name_looks(Expander *self, uint32_t vertex, uint64_t *names) {
    size_t count = 0;
    enter(self, vertex);
    wake_all(self->world);
    for (size_t i = 0; i < self->world->count; i++) {
        if (world_wants_look(self->world, i)) {
            View view = world_look(self->world, i, &self->look_space);
            unsigned agree = self->space->agree;
            names[count++] = agree ? view_name_as_seen(&view, agree & AGREE_UNIT)
                                   : view_name(&view, !(self->space->form.merges & BY_ROTATION));
        }
    }
    return count;
}

static void mark_unseen_steps(const Expander *self, uint8_t *acts) {
    const World *world = self->world;
    const StateForm *form = &self->space->form;
    const State *before = &self->room->state;
    for (size_t i = 0; i < world->count; i++) {
        bool shows = world->robots[i].light != state_light(form, before, i) ||
                     !point_equal(world->positions[i], before->points[i * form->points]);
        if (acts[i] >= ACT_IDLE) {
            acts[i] +=
                (uint8_t)(ACT_UNSEEN_STEP * world_unseen_steps(world, i) + (shows ? ACT_SHOWS : 0));
        }
    }
}

// Adds to the act what a run must be told, to do the same.
static void answer(const Expander *self, size_t index, const PossibleActs *options, size_t which,
                   uint8_t *act) {
    const SearchSpace *space = self->space;
    RobotState *robot = &self->world->robots[index];
    robot->faults.halted = *act == ACT_HALT;
    if (robot->byzantine) {
        robot->faults.lie = options->decisions[which].to;
        robot->faults.shown_lie = world_to_global(self->world, robot->faults.lie);
    } else if (chooses_compasses(space)) {
        robot->frame = variant_frame(space, index, options->variants[which], robot->frame);
    }
    world_answer(self->world, index, options->decisions[which]);
    if (robot->byzantine || directs_looks(space)) {
        *act += (uint8_t)(ACT_VARIANT * (options->variants[which] + 1));
    }
}

Edge expander_play(Expander *self, const Expansion *expansion, const uint8_t *picks, uint8_t *acts,
                   State *next) {
    World *world = self->world;
    size_t waking[MOST_SEARCHED_ROBOTS];
    RobotList turn = {waking, 0};
    enter(self, expansion->vertex);
    for (size_t i = 0; i < world->count; i++) {
        acts[i] = expansion->options[i].acts[picks[i]];
        world->robots[i].crashed |= acts[i] == ACT_CRASH;
        waking[turn.count] = i;
        turn.count += acts[i] >= ACT_IDLE;
    }
    world_begin_turn(world, &turn);
    for (size_t i = 0; i < world->count; i++) {
        const PossibleActs *options = &expansion->options[i];
        if (acts[i] >= ACT_IDLE && world_wants_look(world, i)) {
            answer(self, i, options, options->answers[picks[i]], &acts[i]);
        }
    }
    world_end_round(world);
    if (self->space->form.skips_unseen) {
        mark_unseen_steps(self, acts);
    }
    capture_judged(self->space, world, self->scratch, next);
    if (self->space->form.bound) {
        tallies_advance(&self->space->form, &self->room->state, world, next);
    }
    return (Edge){.to = NOWHERE,
                  .moves = world->movers > 0,
                  .recolours = world->recoloured_in == world->round,
                  .is_too_fine = world_kept_apart(world) < world->count};
}

const WhyCounts *expander_whys(const Expander *self) { return &self->whys; }

bool expander_finish(Expander *self, Error *error) { return look_batch_finish(self->looks, error); }
