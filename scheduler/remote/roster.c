// A peer joins by answering a roll call that was published on its topic. That proves that it can
// hear, which a "ready" on the other socket would not.
#include "scheduler/remote/roster.h"

#include "common/memory.h"
#include "robotd/algorithm/algorithm.h"

enum { MOST_UNSEATED = 1024, GOODBYES_A_MS = 6 };
// A robot makes new sockets after this many quiet limits without a call.
static const double PATIENCE = 4;

// A peer gets a roll call after this long without any.
static double quiet_limit(const Roster *self) { return greater(1, 0.004 * (double)self->count); }

void roster_send(Roster *self, Peer *peer, Call call) {
    call.patience_ms = (uint32_t)(1e3 * PATIENCE * quiet_limit(self));
    publisher_send(self->publisher, &peer->topic, &call);
    peer->called_at = self->now;
}

void roster_call(Roster *self, Peer *peer) {
    roster_send(self, peer,
                (Call){CALL_ROLL,
                       .token = peer->seat == NO_ROBOT ? 0 : self->seats[peer->seat].roll_token,
                       .algorithm = label_from(self->options.children.algorithm),
                       .timeout = self->options.decider.timeout});
}

void roster_call_quiet_ones(Roster *self) {
    for (Peer *peer = zhashx_first(self->peers); peer; peer = zhashx_next(self->peers)) {
        bool settled = peer->greeted && peer->seat != NO_ROBOT;
        double limit = quiet_limit(self) / (settled ? 1 : 4);
        if (peer->subscribed && !peer->dismissed && self->now - peer->called_at >= limit) {
            roster_call(self, peer);
        }
    }
}

static void forget_if_gone(Roster *self, Peer *peer) {
    if (!peer->subscribed && peer->seat == NO_ROBOT) {
        zhashx_delete(self->peers, &peer->topic);
    }
}

static void on_topic(void *context, const Name *topic, bool subscribed) {
    Roster *self = context;
    Peer *peer = zhashx_lookup(self->peers, topic);
    if (peer && !subscribed) {
        peer->subscribed = peer->greeted = false;
        forget_if_gone(self, peer);
    }
    if (!subscribed || self->closing) {
        return;
    }
    if (!peer) {
        peer = allocate(1, sizeof *peer);
        *peer = (Peer){.topic = *topic, .seat = NO_ROBOT};
        zhashx_insert(self->peers, &peer->topic, peer);
    }
    peer->subscribed = true;
    peer->dismissed = peer->greeted = false;
    roster_call(self, peer);
}

void roster_open(Roster *self, size_t robots, const NetworkOptions *options, const Ports *ports,
                 Children *children) {
    *self = (Roster){*options,
                     ports->hub,
                     publisher_new(ports, 2 * robots + MOST_UNSEATED, on_topic, self),
                     children,
                     topic_table_new(),
                     allocate(robots, sizeof(Seat)),
                     .count = robots};
}

void roster_close(Roster *self) {
    children_destroy(&self->children);
    publisher_destroy(&self->publisher);
    zhashx_destroy(&self->peers);
    free(self->seats);
}

void roster_require(Roster *self, const Setup *setup) {
    if (setup->model.error > 0) {
        self->model_needs = "a sensor error";
    } else if (setup->model.colours) {
        self->model_needs = "lights";
    } else if (setup->model.visibility > 0) {
        self->model_needs = "limited visibility";
    } else if (setup->faults < 1 || setup->faults > FIRST_REVISION_MOST_FAULTS) {
        self->model_needs = setup->faults ? "f above 5" : "f = 0";
    }
    self->revision = setup->model.error > 0 ? 2 : self->model_needs != NULL;
}

static void refuse(Roster *self, Peer *peer, const char *reason) {
    peer->dismissed = true;
    roster_send(self, peer, (Call){CALL_GOODBYE, .refusal = reason});
}

static void vacate(Roster *self, size_t seat, bool dismissed) {
    Peer *peer = self->seats[seat].peer;
    self->seats[seat].peer = NULL;
    if (peer) {
        peer->seat = NO_ROBOT;
        peer->dismissed = dismissed;
        forget_if_gone(self, peer);
    }
}

void roster_dismiss(Roster *self, size_t seat) { vacate(self, seat, true); }

// Seats that the run is waiting for go before those that it has given up on.
static size_t open_seat(const Roster *self) {
    size_t found = NO_ROBOT;
    for (size_t i = 0; i < self->count; i++) {
        const Seat *seat = &self->seats[i];
        if (!seat->lost && (!seat->peer || !seat->peer->subscribed || seat->overdue)) {
            return i;
        }
        found = seat->lost && found == NO_ROBOT ? i : found;
    }
    return found;
}

// A robot of the user's own whose process cannot be told, as in a container, takes any seat meant
// for its kind.
static size_t own_seat(const Roster *self, uint32_t process) {
    size_t seat = children_owner(self->children, (pid_t)process);
    for (size_t i = 0; i < self->count && seat == NO_ROBOT; i++) {
        if (!self->seats[i].peer && children_run_command(self->children, i) &&
            children_alive(self->children, i)) {
            seat = i;
        }
    }
    bool taken = seat != NO_ROBOT && self->seats[seat].peer && self->seats[seat].peer->subscribed;
    return taken ? NO_ROBOT : seat;
}

static void turn_away(Roster *self, Peer *peer) {
    if (!self->children && self->options.on_loss == LOSS_WAIT) {
        if (!peer->spare) {
            hub_notice(self->hub, "an extra robot has no seat, and waits as a replacement");
        }
        peer->spare = true;
        return;
    }
    const char *reason = self->children ? "this scheduler starts its own robots"
                                        : "the run has all the robots that it needs";
    hub_refuse(self->hub, REFUSED_EXTRA_ROBOT, "an extra robot: %s", reason);
    refuse(self, peer, reason);
}

static void find_seat(Roster *self, Peer *peer, const Reply *hello) {
    size_t index = self->children ? own_seat(self, hello->process_id) : open_seat(self);
    if (index == NO_ROBOT) {
        turn_away(self, peer);
        return;
    }
    if (peer->revision < self->revision) {
        char *reason = format_text("the run has %s, which needs revision %u of the protocol",
                                   self->model_needs, self->revision);
        refuse(self, peer, reason);
        free(reason);
        self->outdated++;
        return;
    }
    Seat *seat = &self->seats[index];
    vacate(self, index, false);
    if (self->started && !seat->expected && !seat->lost) {
        hub_notice(self->hub, "another process has taken over as robot %zu", index);
        seat->troubled = true;
    }
    seat->peer = peer;
    seat->expected = seat->overdue = peer->spare = false;
    seat->algorithm =
        hello->algorithm.text[0] ? hello->algorithm : label_from(EXTERNAL_ALGORITHM.name);
    seat->host = hello->host;
    peer->seat = index;
    self->last_join = self->now;
}

static Heard on_hello(Roster *self, Peer *peer, const Reply *hello) {
    bool returning = !peer->greeted || peer->seat == NO_ROBOT;
    peer->secret = hello->secret;
    peer->has_secret = true;
    peer->greeted = peer->subscribed;
    if (peer->seat == NO_ROBOT) {
        peer->revision = hello->revision;
        find_seat(self, peer, hello);
    }
    if (peer->seat == NO_ROBOT) {
        return HEARD_NOTHING;
    }
    if (self->seats[peer->seat].lost && peer->greeted) {
        hub_notice(self->hub, "robot %zu answers again, and is back from the next round",
                   peer->seat);
        self->seats[peer->seat].lost = false;
    }
    return returning ? HEARD_RETURN : HEARD_HELLO;
}

static bool same_secret(const Name *a, const Name *b) {
    unsigned difference = 0; // in constant time
    for (size_t i = 0; i < NAME_BYTES; i++) {
        difference |= (unsigned)(a->bytes[i] ^ b->bytes[i]);
    }
    return difference == 0;
}

static Heard hear(Roster *self, Peer *peer, const Reply *reply, Decoding decoding) {
    if (decoding == MESSAGE_MALFORMED) {
        hub_refuse(self->hub, REFUSED_MALFORMED, "a malformed message");
    } else if (decoding == MESSAGE_WRONG_VERSION) {
        hub_refuse(self->hub, REFUSED_VERSION, "a message of another protocol version than %d",
                   PROTOCOL_VERSION);
        if (peer && !peer->has_secret) {
            refuse(self, peer, "the scheduler speaks protocol version 1");
        }
    } else if (peer && peer->has_secret && !same_secret(&peer->secret, &reply->secret)) {
        hub_refuse(self->hub, REFUSED_IMPOSTOR, "an answer in another robot's name");
    } else if (decoding == MESSAGE_NOT_FINITE) {
        hub_refuse(self->hub, REFUSED_NON_FINITE, "a move that is not finite, or beyond %g",
                   MAX_MOVE);
    } else if (reply->kind == REPLY_HELLO) {
        return peer ? on_hello(self, peer, reply) : HEARD_NOTHING;
    } else if (peer && peer->seat != NO_ROBOT) {
        return reply->kind == REPLY_MOVE ? HEARD_MOVE : HEARD_FAILURE;
    } else if (reply->kind == REPLY_MOVE) {
        hub_refuse(self->hub, REFUSED_LATE, "a move from a robot that has no seat in this run");
    } else if (peer) {
        hub_refuse(self->hub, REFUSED_EXTRA_ROBOT, "a robot that cannot take part: %.*s",
                   (int)reply->reason_size, reply->reason);
        refuse(self, peer, "it said that it cannot take part");
    }
    return HEARD_NOTHING;
}

Heard roster_hear(Roster *self, const Reply *reply, Decoding decoding, size_t *seat) {
    Peer *peer = zhashx_lookup(self->peers, &reply->topic);
    if ((self->closing && reply->kind != REPLY_FAILURE) || (peer && peer->dismissed)) {
        return HEARD_NOTHING;
    }
    Heard heard = hear(self, peer, reply, decoding);
    *seat = peer ? peer->seat : NO_ROBOT;
    return heard;
}

void roster_say_goodbye(Roster *self) {
    self->closing = true;
    Call goodbye = {CALL_GOODBYE, .linger_ms = (uint32_t)(self->count / GOODBYES_A_MS)};
    for (Peer *peer = zhashx_first(self->peers); peer; peer = zhashx_next(self->peers)) {
        roster_send(self, peer, goodbye);
    }
}
