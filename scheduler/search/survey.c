#include "scheduler/search/survey.h"

#include "common/bounds.h"
#include "common/geometry/tolerance.h"
#include "common/memory.h"
#include "scheduler/search/asker.h"
#include "scheduler/search/images.h"
#include "scheduler/world/meeting.h"
#include "scheduler/world/round.h"

// Two points this many times farther apart than robots that meet are surely two.
static const double SURELY_APART = 31;

// What it takes to read the answers to one look, in the units of its frame.
typedef struct {
    Survey *survey;
    size_t robot;
    int32_t light;
    double reach; // destinations this near are one
    double extent, delta;
} Asked;

struct Surveyor {
    const Terms *terms;
    const Graph *graph;
    World *start, *world;
    LookSpace space;
    Scratch scratch;
    Asker *asker;
    Asked *asked;
    size_t asked_count;
};

Surveyor *surveyor_new(const Terms *terms, const Graph *graph) {
    size_t robots = terms->form.robots;
    Surveyor *self = allocate(1, sizeof *self);
    *self = (Surveyor){terms,
                       graph,
                       world_new(&terms->setup),
                       world_new(&terms->setup),
                       look_space_new(robots),
                       scratch_new(2 * robots),
                       asker_new(terms, SURVEY_SHARE * robots),
                       allocate(SURVEY_SHARE * robots, sizeof(Asked))};
    return self;
}

void surveyor_destroy(Surveyor **self) {
    if (*self) {
        world_destroy(&(*self)->start);
        world_destroy(&(*self)->world);
        look_space_free(&(*self)->space);
        asker_destroy(&(*self)->asker);
        free((*self)->scratch.next);
        free((*self)->asked);
        free(*self);
        *self = NULL;
    }
}

static void enter(Surveyor *self, uint32_t vertex) {
    world_assign(self->world, self->start);
    state_restore(&self->terms->form, graph_state(self->graph, vertex), self->world);
    self->world->round = self->graph->vertices[vertex].depth;
}

static double meeting_reach(const World *world) {
    Meetings meetings;
    meetings_begin(&meetings, world);
    meetings_end(&meetings);
    return meetings.reach;
}

// As in a run, a live robot can still walk away from a crashed one, and the goal is unmet until
// then.
static uint8_t find_collision(const World *world, bool *shared) {
    for (size_t i = 0; world->setup->meeting == MEET_NEVER && i < world->count; i++) {
        for (size_t j = 0; j < i; j++) {
            bool together = point_equal(world->positions[i], world->positions[j]);
            *shared |= together;
            if (together && world->robots[i].crashed == world->robots[j].crashed) {
                return IS_COLLISION;
            }
        }
    }
    return 0;
}

static bool is_too_fine(const Surveyor *self, const State *state) {
    const World *world = self->world;
    const Model *model = &world->setup->model;
    double most_growth = self->terms->search->scenario->goal->most_growth;
    double start = world_start_extent(world);
    Box box = box_around(world->positions, world->count);
    double extent = point_distance(box.low, box.high);
    double least = greater(meeting_floor(box), SURELY_APART * meeting_reach(world));
    // Where size counts, a swarm that only shrinks would be a new state for ever.
    double size = greater(state->radius, self->terms->form.keeps_scale ? start / 2 : 0);
    least = greater(least, ON_PATTERN * size);
    return !(state->gap > least) || !(state->radius < MAX_COORDINATE) ||
           (model->delta > 0 && model->delta < least) ||
           (most_growth > 0 && start > 0 && extent > most_growth * start);
}

static uint8_t judge(const Surveyor *self, const State *state, size_t crashed) {
    const Scenario *scenario = self->terms->search->scenario;
    const Setup *setup = &self->terms->setup;
    Evidence evidence = {self->world, terms_weigh_growth(self->terms) ? 0 : scenario->epsilon,
                         self->scratch};
    Outline outline;
    char text[512];
    bool shared = false;
    if (find_collision(self->world, &shared)) {
        return IS_COLLISION;
    }
    if (is_too_fine(self, state)) {
        return IS_TOO_FINE;
    }
    if (!shared && scenario->goal->is_met(&evidence, &outline)) {
        return IS_MET;
    }
    if (scenario->goal->is_impossible &&
        scenario->goal->is_impossible(&evidence, text, sizeof text)) {
        return crashed > setup->crashed.count && crashed <= setup->faults ? IS_UNSOLVABLE
                                                                          : IS_HOPELESS;
    }
    return crashed == setup->count ? IS_HOPELESS : 0;
}

static void add_option(Options *options, Act act, size_t answer) {
    options->acts[options->count] = (uint8_t)act;
    options->answers[options->count++] = (uint8_t)answer;
}

// `decisions` are the robot's different answers, or none if it is in the middle of its cycle.
static void list_options(const Surveyor *self, const Survey *survey, size_t robot,
                         const Asked *asked, size_t decisions) {
    const Schedule *schedule = self->terms->setup.model.schedule;
    Options *options = &survey->options[robot];
    double still = self->terms->setup.meeting == MEET_NEVER || !asked ? 0 : asked->reach / 2;
    // Such a robot may as well step in every round, and be crashed only when it next would act.
    bool idle = decisions == 1 && !schedule_splits_cycles(schedule) &&
                options->decisions[0].light == asked->light &&
                point_length(options->decisions[0].to) <= still;
    options->count = 0;
    if (schedule->wakes == WAKES_ONE || (schedule->wakes == WAKES_ANY && !idle)) {
        add_option(options, ACT_WAIT, 0);
    }
    if (idle || decisions == 0) {
        add_option(options, idle ? ACT_IDLE : ACT_STEP, 0);
    }
    for (size_t i = 0; !idle && i < decisions; i++) {
        bool far =
            asked->delta > 0 && point_length(options->decisions[i].to) > asked->delta + still;
        add_option(options, far ? ACT_WHOLE : ACT_STEP, i);
        if (far) {
            add_option(options, ACT_HALT, i);
        }
    }
    if (!idle && survey->most_crashes > 0) {
        add_option(options, ACT_CRASH, 0);
    }
}

static void take_looks(Surveyor *self, Survey *survey) {
    World *world = self->world;
    size_t live[MOST_SEARCHED_ROBOTS];
    RobotList turn = {live, 0};
    for (size_t i = 0; i < world->count; i++) {
        live[turn.count] = i;
        turn.count += !world->robots[i].crashed;
    }
    double extent = points_extent(world->positions, world->count);
    double reach = world->setup->meeting == MEET_NEVER ? ON_PATTERN * extent : meeting_reach(world);
    world_begin_turn(world, &turn);
    for (size_t i = 0; i < world->count; i++) {
        const RobotState *robot = &world->robots[i];
        if (robot->crashed) {
            survey->options[i].count = 0;
            add_option(&survey->options[i], ACT_WAIT, 0);
        } else if (world_wants_look(world, i)) {
            View view = world_look(world, i, &self->space);
            double unit = point_length(robot->frame.unit);
            asker_add(self->asker, &view);
            self->asked[self->asked_count++] =
                (Asked){survey,        i,
                        robot->light,  reach / unit,
                        extent / unit, world->setup->model.delta / unit};
        } else {
            list_options(self, survey, i, NULL, 0);
        }
    }
}

// False if the robot has that answer already.
static bool add_decision(const Asked *asked, Decision decision, double reach, size_t *count) {
    Decision *known = asked->survey->options[asked->robot].decisions;
    decision.light = decision.light == SAME_LIGHT ? asked->light : decision.light;
    for (size_t i = 0; i < *count; i++) {
        if (known[i].light == decision.light && point_distance(known[i].to, decision.to) <= reach) {
            return false;
        }
    }
    if (*count < MOST_ANSWERS) {
        known[(*count)++] = decision;
    } else {
        asked->survey->marks |= NEEDS_FRAMES;
    }
    return true;
}

static void read_answers(const Surveyor *self, size_t index) {
    const Asked *asked = &self->asked[index];
    const View *view = asker_view(self->asker, index);
    const Decision *answers = asker_answers(self->asker, index);
    Survey *survey = asked->survey;
    bool any_frame = !self->terms->form.keeps_axes;
    double length = point_length(answers[0].to);
    double reach = asked->reach * (asked->extent > 0 ? greater(1, length / asked->extent) : 1);
    Point images[2 * MOST_SEARCHED_ROBOTS];
    size_t image_count = any_frame ? images_in_view(view, answers[0].to, images) : 0;
    size_t count = 0;
    add_decision(asked, answers[0], reach, &count);
    for (size_t i = 0; i < image_count; i++) {
        add_decision(asked, (Decision){images[i], answers[0].light}, reach, &count);
    }
    survey->marks |= count > 1 ? HAS_TIES : 0;
    for (size_t i = 1; i < self->terms->search->tried_frames; i++) {
        survey->marks |= add_decision(asked, answers[i], reach, &count) ? NEEDS_FRAMES : 0;
    }
    // A robot that sees nobody elsewhere has only its frame to go by.
    if (any_frame && length > 0 && points_extent(view->points, view->count) == 0) {
        survey->marks |= NEEDS_FRAMES;
    }
    list_options(self, survey, asked->robot, asked, count);
}

bool surveyor_survey(Surveyor *self, Survey *surveys, size_t count, Error *error) {
    const Terms *terms = self->terms;
    self->asked_count = 0;
    asker_clear(self->asker);
    for (Survey *survey = surveys; survey < surveys + count; survey++) {
        const State *state = graph_state(self->graph, survey->vertex);
        size_t live = (size_t)__builtin_popcountll(state_live_robots(&terms->form, state));
        size_t crashed = terms->form.robots - live;
        enter(self, survey->vertex);
        survey->marks = judge(self, state, crashed);
        survey->goes_on = !(survey->marks & ~IS_MET) && live > 0;
        survey->most_crashes = terms->setup.crashed.count + terms->search->late_crashes - crashed;
        if (survey->goes_on) {
            take_looks(self, survey);
        }
    }
    if (!asker_ask(self->asker, error)) {
        return false;
    }
    for (size_t i = 0; i < self->asked_count; i++) {
        read_answers(self, i);
    }
    return true;
}

Edge surveyor_play(Surveyor *self, const Survey *survey, const uint8_t *picks, uint8_t *acts,
                   State *next) {
    World *world = self->world;
    size_t stepping[MOST_SEARCHED_ROBOTS];
    RobotList turn = {stepping, 0};
    enter(self, survey->vertex);
    for (size_t i = 0; i < world->count; i++) {
        acts[i] = survey->options[i].acts[picks[i]];
        world->robots[i].crashed |= acts[i] == ACT_CRASH;
        stepping[turn.count] = i;
        turn.count += acts[i] >= ACT_IDLE;
    }
    world_begin_turn(world, &turn);
    for (size_t i = 0; i < world->count; i++) {
        const Options *options = &survey->options[i];
        if (acts[i] >= ACT_IDLE && world_wants_look(world, i)) {
            world->robots[i].faults.halted = acts[i] == ACT_HALT;
            world_answer(world, i, options->decisions[options->answers[picks[i]]]);
        }
    }
    world_end_round(world);
    state_capture(&self->terms->form, world, next);
    return (Edge){NOWHERE, world->movers > 0, world->recoloured_in == world->round};
}

bool surveyor_finish(Surveyor *self, Error *error) { return asker_finish(self->asker, error); }
