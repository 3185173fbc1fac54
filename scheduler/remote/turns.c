// Only a window of looks is out at once, so memory stays linear in n, and later looks are built
// while earlier ones travel.
//
// PUB/SUB drops silently, but a look that is sent again costs a slow robot its time again. So an
// unanswered look is followed by a roll call, and repeated only if that is answered first.
#include "scheduler/remote/turns.h"

#include "common/memory.h"
#include "robotd/program/digits.h"
#include "scheduler/remote/deadline.h"

enum { WINDOW_BYTES = 8 << 20, NARROWEST_WINDOW = 16, WIDEST_WINDOW = 1024 };
// In seconds. The wait before each further roll call doubles.
static const double FIRST_QUERY = 1;
// Robots that hang must not keep the window from the others.
static const double WINDOW_PATIENCE = 0.1;

typedef enum { TURN_DONE, TURN_UNSENT, TURN_ASKED, TURN_HELD } TurnState;

typedef struct {
    TurnState state;
    bool queried; // a roll call has followed the last look
    size_t round;
    uint64_t token, last_token;
    double asked_at;
    double due;     // when to send a delayed look or a roll call, or to release a delayed move
    double gap;     // until the roll call after that
    size_t copies;  // of this look that were sent
    size_t backlog; // copies of the last look that it may still be working through
    size_t excused; // second answers that our own repeats may bring
    Decision held;
} Turn;

struct Turns {
    Roster *roster;
    Turn *turns;
    LookSpace space;
    World *world; // during a round
    size_t round;
    size_t *lookers;
    uint64_t *tokens;
    size_t looker_count, next; // those before `next` have had their chance at the window
    size_t open, in_flight, window;
    double longest_delay, last_answer;
    DigitsWatch digits; // over all robots that are not built in, so that there is one warning
};

Turns *turns_new(Roster *roster) {
    size_t count = roster->count;
    size_t window = WINDOW_BYTES / (count * sizeof(Point));
    window = window < WIDEST_WINDOW ? window : WIDEST_WINDOW;
    Turns *self = allocate(1, sizeof *self);
    *self = (Turns){roster,
                    allocate(count, sizeof(Turn)),
                    look_space_new(count),
                    .lookers = allocate(count, sizeof(size_t)),
                    .tokens = allocate(count, sizeof(uint64_t)),
                    .window = window > NARROWEST_WINDOW ? window : NARROWEST_WINDOW};
    return self;
}

void turns_destroy(Turns **self) {
    if (*self) {
        digits_end(&(*self)->digits, &(*self)->roster->options.decider.caller);
        look_space_free(&(*self)->space);
        free((*self)->turns);
        free((*self)->lookers);
        free((*self)->tokens);
        free(*self);
        *self = NULL;
    }
}

void turns_begin(Turns *self, World *world) {
    const Roster *roster = self->roster;
    self->world = world;
    self->round = world->round;
    self->looker_count = self->next = self->in_flight = 0;
    self->longest_delay = 0;
    self->last_answer = roster->now;
    for (size_t i = 0; i < roster->count; i++) {
        RobotState *robot = &world->robots[i];
        Seat *seat = &roster->seats[i];
        robot->lost |= seat->unheeded || (seat->lost && robot->process == PROCESS_RUNNING);
        seat->unheeded = false;
        if (world_wants_look(world, i)) {
            self->lookers[self->looker_count++] = i;
        }
    }
    self->open = self->looker_count;
    random_bytes(self->tokens, self->looker_count * sizeof *self->tokens);
    for (size_t i = 0; i < self->looker_count; i++) {
        Turn *turn = &self->turns[self->lookers[i]];
        const double *delay = world->robots[self->lookers[i]].faults.delay;
        *turn = (Turn){TURN_UNSENT,
                       .round = world->round,
                       .token = self->tokens[i],
                       .last_token = turn->token,
                       .due = roster->now + delay[MESSAGE_LOOK],
                       .backlog = turn->copies,
                       .excused = turn->excused};
        self->longest_delay =
            greater(self->longest_delay, delay[MESSAGE_LOOK] + delay[MESSAGE_MOVE]);
    }
}

void turns_end(Turns *self) {
    for (size_t i = 0; i < self->roster->count; i++) {
        self->world->robots[i].waited_for |= self->roster->seats[i].troubled;
        self->roster->seats[i].troubled = false;
    }
    self->world = NULL;
}

static void send_look(Turns *self, size_t robot) {
    Seat *seat = &self->roster->seats[robot];
    Turn *turn = &self->turns[robot];
    if (!seat_is_ready(seat)) {
        return; // it gets its look when it returns
    }
    Call call = {CALL_LOOK, .token = turn->token,
                 .view = world_look(self->world, robot, &self->space)};
    call.view.random = seat->peer->revision == 0 ? -1 : world_coin(self->world, robot);
    for (size_t i = 0; i <= self->world->robots[robot].faults.duplicated[MESSAGE_LOOK]; i++) {
        roster_send(self->roster, seat->peer, call);
        turn->copies++;
    }
    seat->roll_token = turn->token + turn->copies;
    turn->queried = false;
}

static void ask(Turns *self, size_t robot) {
    Turn *turn = &self->turns[robot];
    turn->state = TURN_ASKED;
    turn->asked_at = self->roster->now;
    turn->gap = lesser(FIRST_QUERY, self->roster->options.decider.timeout / 3);
    turn->due = turn->asked_at + turn->gap;
    self->in_flight++;
    send_look(self, robot);
}

bool turns_send(Turns *self) {
    for (; self->next < self->looker_count && self->in_flight < self->window; self->next++) {
        if (self->turns[self->lookers[self->next]].due <= self->roster->now) {
            ask(self, self->lookers[self->next]);
        }
    }
    return self->open > 0;
}

static bool is_asked(const Turns *self, size_t robot) {
    return self->world && self->turns[robot].state == TURN_ASKED;
}

bool turns_await(const Turns *self, size_t robot) {
    return self->world && self->turns[robot].state != TURN_DONE;
}

static void ask_again(Turns *self, size_t robot) {
    self->turns[robot].excused++;
    send_look(self, robot);
}

void turns_on_return(Turns *self, size_t robot) {
    if (is_asked(self, robot)) {
        self->turns[robot].asked_at = self->roster->now;
        ask_again(self, robot);
    }
}

void turns_on_hello(Turns *self, size_t robot, uint64_t token) {
    // The first release let a Hello leave its token out.
    if (is_asked(self, robot) && self->turns[robot].queried &&
        (token == self->roster->seats[robot].roll_token || token == 0)) {
        ask_again(self, robot);
    }
}

static void close_turn(Turns *self, size_t robot) {
    self->turns[robot].state = TURN_DONE;
    self->roster->seats[robot].overdue = false;
    self->open--;
}

static void refuse_move(Turns *self, size_t robot, uint64_t token) {
    Turn *turn = &self->turns[robot];
    bool lost = self->roster->seats[robot].lost;
    if ((token == turn->token || token == turn->last_token) && turn->excused > 0 && !lost) {
        turn->excused--;
    } else if (token == turn->token && turn->round == self->round && !lost) {
        hub_refuse(self->roster->hub, REFUSED_REPEATED, "a repeated move from robot %zu", robot);
    } else {
        hub_refuse(self->roster->hub, REFUSED_LATE, "a late move from robot %zu", robot);
    }
}

static void watch_digits(Turns *self, size_t robot, Point answer) {
    if (!self->digits.done && !algorithm_named(self->roster->seats[robot].algorithm.text)) {
        View view = world_look(self->world, robot, &self->space);
        LookSample look = look_sample(&view);
        digits_note(&self->digits, &look, answer, &self->roster->options.decider.caller);
    }
}

void turns_on_move(Turns *self, size_t robot, const Reply *move) {
    Turn *turn = &self->turns[robot];
    double now = self->roster->now;
    turn->copies -= move->token == turn->token && turn->copies > 0;
    // Its time for this look starts once it is through with the copies of the last.
    if (move->token == turn->last_token && turn->backlog > 0) {
        turn->backlog--;
        turn->asked_at = self->last_answer = now;
    }
    if (!is_asked(self, robot) || move->token != turn->token) {
        refuse_move(self, robot, move->token);
        return;
    }
    int32_t light = move->decision.light;
    if (light != SAME_LIGHT && (size_t)light >= self->world->setup->model.colours) {
        hub_refuse(self->roster->hub, REFUSED_MALFORMED,
                   "a move from robot %zu with light %d, where the run has %zu colours", robot,
                   light, self->world->setup->model.colours);
        return;
    }
    watch_digits(self, robot, move->decision.to);
    world_note_why(self->world, robot, move->why);
    const RoundFaults *faults = &self->world->robots[robot].faults;
    self->in_flight -= self->in_flight > 0;
    self->last_answer = now;
    if (faults->delay[MESSAGE_MOVE] > 0) {
        turn->state = TURN_HELD;
        turn->due = now + faults->delay[MESSAGE_MOVE];
        turn->held = move->decision;
    } else {
        world_answer(self->world, robot, move->decision);
        close_turn(self, robot);
    }
    for (size_t i = 0; i < faults->duplicated[MESSAGE_MOVE]; i++) {
        refuse_move(self, robot, move->token);
    }
}

static bool tend_asked(Turns *self, size_t robot, Error *error) {
    Roster *roster = self->roster;
    Seat *seat = &roster->seats[robot];
    Turn *turn = &self->turns[robot];
    if (!seat->lost && !deadline_enforce(roster, robot, self->round, &turn->asked_at, error)) {
        return false;
    }
    if (seat->lost) {
        self->world->robots[robot].lost = true;
        close_turn(self, robot);
    } else if (roster->now >= turn->due && seat_is_ready(seat)) {
        turn->gap = lesser(2 * turn->gap, roster->options.decider.timeout / 3);
        turn->due = roster->now + turn->gap;
        turn->queried = true;
        roster_call(roster, seat->peer);
    }
    return true;
}

static bool give_up(const Turns *self, Error *error) {
    RobotList missing = {0};
    for (size_t i = 0; i < self->looker_count; i++) {
        if (is_asked(self, self->lookers[i])) {
            robot_list_add(&missing, self->lookers[i]);
        }
    }
    error_format(error, STATUS_BROKEN,
                 "round %zu waited %g s for a replacement (--join-timeout); missing: %s",
                 self->round, self->roster->options.join_timeout,
                 roster_names(self->roster, missing.robots, missing.count).text);
    free(missing.robots);
    return false;
}

bool turns_tend(Turns *self, Error *error) {
    const Roster *roster = self->roster;
    for (size_t i = 0; i < self->next; i++) {
        size_t robot = self->lookers[i];
        const Turn *turn = &self->turns[robot];
        if (turn->state == TURN_HELD && roster->now >= turn->due) {
            world_answer(self->world, robot, turn->held);
            close_turn(self, robot);
        } else if (turn->state == TURN_UNSENT && roster->now >= turn->due) {
            ask(self, robot);
        } else if (turn->state == TURN_ASKED && !tend_asked(self, robot, error)) {
            return false;
        }
    }
    double silence = roster->now - self->last_answer;
    self->in_flight = silence > WINDOW_PATIENCE ? 0 : self->in_flight;
    return self->open == 0 || roster->options.on_loss != LOSS_WAIT ||
           silence <= self->longest_delay + roster->options.decider.timeout +
                          roster->options.join_timeout ||
           give_up(self, error);
}
