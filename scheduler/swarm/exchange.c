// One round on the wire. Only a window of looks is out at once, so memory stays linear in n, and
// later looks are built while earlier ones travel.
#include "common/memory.h"
#include "scheduler/swarm/network_state.h"

enum { WINDOW_BYTES = 8 << 20, NARROWEST_WINDOW = 16, WIDEST_WINDOW = 1024 };
// PUB/SUB drops silently, so an unanswered look goes out again after this long, then twice as long.
static const double FIRST_REPEAT = 1;

static void send_look(Network *self, size_t robot) {
    Seat *seat = &self->seats[robot];
    World *world = self->world;
    if (!seat_is_ready(seat)) {
        return; // it gets its look when it returns
    }
    View view = world_look(world, robot, &self->look);
    Call call = {CALL_LOOK, .token = seat->turn.token, .faults = world->setup->faults,
                 .points = view.points, .count = view.count};
    network_publish(self, seat->peer, call);
    for (size_t i = 0; i < world->robots[robot].faults.duplicated[MESSAGE_LOOK]; i++) {
        network_publish(self, seat->peer, call);
    }
}

static void ask(Network *self, size_t robot) {
    Turn *turn = &self->seats[robot].turn;
    turn->state = TURN_ASKED;
    turn->asked_at = self->now;
    turn->gap = lesser(FIRST_REPEAT, self->options.timeout / 3);
    turn->due = self->now + turn->gap;
    self->in_flight++;
    send_look(self, robot);
}

static void ask_again(Network *self, size_t robot) {
    Turn *turn = &self->seats[robot].turn;
    turn->gap = lesser(2 * turn->gap, self->options.timeout / 3);
    turn->due = self->now + turn->gap;
    turn->excused++;
    send_look(self, robot);
}

void exchange_on_return(Network *self, size_t seat) {
    Turn *turn = &self->seats[seat].turn;
    if (self->world && turn->state == TURN_ASKED) {
        turn->asked_at = self->now;
        ask_again(self, seat);
    }
}

static void close_turn(Network *self, size_t robot) {
    self->seats[robot].turn.state = TURN_DONE;
    self->seats[robot].overdue = false;
    self->open_turns--;
}

static void refuse_move(Network *self, size_t robot, uint64_t token) {
    Turn *turn = &self->seats[robot].turn;
    bool current = token == turn->token;
    if ((current || token == turn->last_token) && turn->excused > 0 && !self->seats[robot].lost) {
        turn->excused--;
    } else if (current && !self->seats[robot].lost) {
        hub_refuse(self->hub, REFUSED_REPEATED, "a repeated move from robot %zu", robot);
    } else {
        hub_refuse(self->hub, REFUSED_LATE, "a late move from robot %zu", robot);
    }
}

void exchange_on_move(Network *self, const Peer *peer, const Reply *move) {
    if (!peer || peer->seat == NO_ROBOT) {
        hub_refuse(self->hub, REFUSED_LATE, "a move from a robot that has no seat in this run");
        return;
    }
    size_t robot = peer->seat;
    Turn *turn = &self->seats[robot].turn;
    if (!self->world || turn->state != TURN_ASKED || move->token != turn->token) {
        refuse_move(self, robot, move->token);
        return;
    }
    const RoundFaults *faults = &self->world->robots[robot].faults;
    self->in_flight -= self->in_flight > 0;
    self->answers++;
    if (faults->delay[MESSAGE_MOVE] > 0) {
        turn->state = TURN_HELD;
        turn->due = self->now + faults->delay[MESSAGE_MOVE];
        turn->held_move = move->destination;
    } else {
        world_answer(self->world, robot, go_to(move->destination));
        close_turn(self, robot);
    }
    for (size_t i = 0; i < faults->duplicated[MESSAGE_MOVE]; i++) {
        refuse_move(self, robot, move->token);
    }
}

static void lose(Network *self, size_t robot) {
    self->seats[robot].lost = self->world->robots[robot].lost = true;
    close_turn(self, robot);
}

static bool on_deadline(Network *self, size_t robot, Error *error) {
    Seat *seat = &self->seats[robot];
    double timeout = self->options.timeout;
    if (self->options.on_loss == LOSS_CRASH) {
        hub_notice(self->hub, "robot %zu gave no move for %g s in round %zu, and counts as crashed",
                   robot, timeout, self->world->round);
        lose(self, robot);
        return true;
    }
    if (self->children) {
        hub_notice(self->hub, "robot %zu gave no move for %g s; starting another", robot, timeout);
        // One that has not even joined may only be slow to start.
        seat->turn.asked_at = self->now + (seat->expected ? 4 * timeout : 0);
        return muster_replace(self, robot, error);
    }
    if (!seat->overdue) {
        hub_notice(self->hub, "robot %zu gave no move for %g s; round %zu waits for it or another",
                   robot, timeout, self->world->round);
    }
    seat->overdue = seat->troubled = true;
    return true;
}

static bool tend_turn(Network *self, size_t robot, size_t next_unsent, Error *error) {
    Seat *seat = &self->seats[robot];
    Turn *turn = &seat->turn;
    bool due = self->now >= turn->due;
    if (turn->state == TURN_HELD && due) {
        world_answer(self->world, robot, go_to(turn->held_move));
        close_turn(self, robot);
    } else if (turn->state == TURN_UNSENT && robot < next_unsent && due) {
        ask(self, robot);
    } else if (turn->state == TURN_ASKED && seat->lost) {
        lose(self, robot);
    } else if (turn->state == TURN_ASKED) {
        if (due) {
            ask_again(self, robot);
        }
        return self->now - turn->asked_at < self->options.timeout ||
               on_deadline(self, robot, error);
    }
    return true;
}

static bool give_up(const Network *self, Error *error) {
    size_t *missing = allocate(self->count, sizeof *missing);
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        missing[count] = i;
        count += self->seats[i].turn.state == TURN_ASKED;
    }
    error_format(error, STATUS_BROKEN,
                 "round %zu waited %g s for a replacement (--join-timeout); missing: robot%s %s",
                 self->world->round, self->options.join_timeout, count > 1 ? "s" : "",
                 robot_names(missing, count).text);
    free(missing);
    return false;
}

// Returns the longest scripted delay.
static double open_turns(Network *self, World *world) {
    double longest = 0;
    random_bytes(self->tokens, self->count * sizeof *self->tokens);
    self->world = world;
    self->open_turns = self->in_flight = 0;
    for (size_t i = 0; i < self->count; i++) {
        Seat *seat = &self->seats[i];
        RobotState *robot = &world->robots[i];
        robot->lost |= seat->lost && robot->process == PROCESS_RUNNING;
        bool wanted = world_wants_look(world, i);
        seat->turn = (Turn){.state = wanted ? TURN_UNSENT : TURN_DONE,
                            .token = self->tokens[i],
                            .last_token = seat->turn.token,
                            .due = self->now + robot->faults.delay[MESSAGE_LOOK],
                            .excused = seat->turn.excused};
        self->open_turns += wanted;
        longest =
            greater(longest, robot->faults.delay[MESSAGE_LOOK] + robot->faults.delay[MESSAGE_MOVE]);
    }
    return longest;
}

static size_t window_for(size_t robots) {
    size_t window = WINDOW_BYTES / (robots * sizeof(Point));
    window = window < WIDEST_WINDOW ? window : WIDEST_WINDOW;
    return window > NARROWEST_WINDOW ? window : NARROWEST_WINDOW;
}

static bool run_turns(Network *self, double patience, Error *error) {
    size_t window = window_for(self->count);
    size_t next = 0;
    size_t answers = self->answers;
    double last_answer = self->now;
    while (self->open_turns > 0) {
        for (; next < self->count && self->in_flight < window; next++) {
            if (self->seats[next].turn.state == TURN_UNSENT &&
                self->seats[next].turn.due <= self->now) {
                ask(self, next);
            }
        }
        bool ticked = false;
        if (!network_wait(self, &ticked, error)) {
            return false;
        }
        for (size_t i = 0; ticked && i < self->count; i++) {
            if (!tend_turn(self, i, next, error)) {
                return false;
            }
        }
        if (answers != self->answers) {
            answers = self->answers;
            last_answer = self->now;
        } else if (self->now - last_answer > patience && self->options.on_loss == LOSS_WAIT) {
            return give_up(self, error);
        } else if (ticked && self->now - last_answer > 0.1) {
            self->in_flight = 0; // robots that hang must not keep the window from the others
        }
    }
    return true;
}

bool exchange_collect(Swarm *swarm, World *world, Error *error) {
    Network *self = (Network *)swarm;
    if (!muster_for_round(self, world, error)) {
        return false;
    }
    double delay = open_turns(self, world);
    bool ok = run_turns(self, delay + self->options.timeout + self->options.join_timeout, error);
    for (size_t i = 0; i < self->count; i++) {
        world->robots[i].waited_for |= self->seats[i].troubled;
        self->seats[i].troubled = false;
    }
    self->world = NULL;
    return ok;
}
