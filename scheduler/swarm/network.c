// The sockets of the networked swarm, and its beginning and end.
#include "common/clock.h"
#include "common/memory.h"
#include "common/wire/socket.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/swarm/network_state.h"

static const double TICK = 0.02;
static const double LONGEST_STEP = 1;
// A robot makes new sockets after this many quiet limits without a call.
static const double PATIENCE = 4;
enum { MOST_REPLIES_AT_ONCE = 256, GOODBYES_A_MS = 6 };

void network_publish(Network *self, Peer *peer, Call call) {
    call.patience_ms = (uint32_t)(1e3 * PATIENCE * self->quiet_limit);
    if (call.kind == CALL_ROLL) {
        call.algorithm = label_from(self->options.children.algorithm);
    }
    zmq_msg_t frame;
    required(zmq_msg_init_size(&frame, NAME_BYTES + call_size(&call)) == 0 ? &frame : NULL);
    call_encode(&call, mempcpy(zmq_msg_data(&frame), &peer->topic, NAME_BYTES));
    while (zmq_msg_send(&frame, self->calls, ZMQ_DONTWAIT) < 0 && errno == EINTR) {
    }
    zmq_msg_close(&frame);
    peer->called_at = self->now;
}

static bool same_secret(const Name *a, const Name *b) {
    unsigned difference = 0; // in constant time
    for (size_t i = 0; i < NAME_BYTES; i++) {
        difference |= (unsigned)(a->bytes[i] ^ b->bytes[i]);
    }
    return difference == 0;
}

static void on_reply(Network *self, const Reply *reply, Decoding decoding) {
    Peer *peer = zhashx_lookup(self->peers, &reply->topic);
    if (self->closing || (peer && peer->dismissed)) {
        return;
    }
    if (decoding == MESSAGE_MALFORMED) {
        hub_refuse(self->hub, REFUSED_MALFORMED, "a malformed message");
    } else if (decoding == MESSAGE_WRONG_VERSION) {
        hub_refuse(self->hub, REFUSED_VERSION, "a message of another protocol version than %d",
                   PROTOCOL_VERSION);
        if (peer && !peer->has_secret) {
            roster_refuse(self, peer, "the scheduler speaks protocol version 1");
        }
    } else if (peer && peer->has_secret && !same_secret(&peer->secret, &reply->secret)) {
        hub_refuse(self->hub, REFUSED_IMPOSTOR, "an answer in another robot's name");
    } else if (decoding == MESSAGE_NOT_FINITE) {
        hub_refuse(self->hub, REFUSED_NON_FINITE, "a move that is not finite");
    } else if (reply->kind == REPLY_MOVE) {
        exchange_on_move(self, peer, reply);
    } else if (peer && reply->kind == REPLY_FAILURE) {
        char *reason = format_text("%.*s", (int)reply->reason_size, reply->reason);
        hub_notice(self->hub, "a robot cannot take part: %s", reason);
        roster_refuse(self, peer, "it said that it cannot take part");
        free(reason);
    } else if (peer) {
        roster_on_hello(self, peer, reply);
    }
}

static void on_replies(void *context) {
    Network *self = context;
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    for (int i = 0;
         i < MOST_REPLIES_AT_ONCE && zmq_msg_recv(&frame, self->replies, ZMQ_DONTWAIT) >= 0; i++) {
        Reply reply;
        ReplyBuffer space;
        Decoding decoding =
            reply_decode(zmq_msg_data(&frame), zmq_msg_size(&frame), &space, &reply);
        on_reply(self, &reply,
                 socket_skip_rest(self->replies, &frame) ? MESSAGE_MALFORMED : decoding);
    }
    zmq_msg_close(&frame);
}

static void read_clock(Network *self) {
    double reading = clock_seconds();
    self->now += lesser(reading - self->last_reading, LONGEST_STEP);
    self->last_reading = reading;
}

bool network_wait(Network *self, bool *ticked, Error *error) {
    hub_wait(self->hub, TICK);
    read_clock(self);
    *ticked = self->now >= self->next_tick;
    if (self->children && interrupt_take_child_event()) {
        *ticked = true;
        if (!muster_reap(self, error)) {
            return false;
        }
    }
    if (*ticked) {
        self->next_tick = self->now + TICK;
        roster_call_roll(self);
    }
    return interrupt_check(error);
}

static bool idle(Swarm *swarm, Error *error) {
    bool ticked = false;
    return network_wait((Network *)swarm, &ticked, error);
}

static size_t still_here(Network *self) {
    int status = 0;
    size_t count = 0;
    for (size_t robot = 0;
         self->children && (robot = children_reap(self->children, &status)) != NO_ROBOT;) {
        if (status != 0) {
            hub_notice(self->hub, "robot %zu did not exit cleanly", robot);
        }
    }
    for (size_t i = 0; i < self->count; i++) {
        const Seat *seat = &self->seats[i];
        if (seat->peer && !seat->lost && !seat->overdue && seat->process == PROCESS_RUNNING) {
            count += self->children ? children_alive(self->children, i) : seat->peer->subscribed;
        }
    }
    return count;
}

// Waits for the robots to leave, which shows that the goodbye reached them.
static void say_goodbye(Network *self) {
    self->closing = true;
    for (Peer *peer = zhashx_first(self->peers); peer; peer = zhashx_next(self->peers)) {
        network_publish(
            self, peer,
            (Call){.kind = CALL_GOODBYE, .linger_ms = (uint32_t)(self->count / GOODBYES_A_MS)});
    }
    double deadline = clock_seconds() + 2 + 0.002 * (double)self->count;
    while (still_here(self) > 0 && clock_seconds() < deadline) {
        hub_wait(self->hub, 0.001);
    }
    socket_set(self->calls, ZMQ_LINGER, 200);
}

static void destroy(Swarm *swarm) {
    Network *self = (Network *)swarm;
    say_goodbye(self);
    children_destroy(&self->children);
    hub_forget(self->hub, self->calls);
    hub_forget(self->hub, self->replies);
    zhashx_destroy(&self->peers);
    free(self->seats);
    look_space_free(&self->look);
    free(self->tokens);
    free(self);
}

Swarm *network_swarm_new(size_t robots, const NetworkOptions *options, Hub *hub, const Ports *ports,
                         Error *error) {
    ChildOptions child_options = options->children;
    child_options.address = address_for_local_peers(&ports->address);
    child_options.timeout = lesser(greater(options->timeout, 1), options->join_timeout);
    Children *children = options->spawn ? children_new(robots, &child_options, error) : NULL;
    if (options->spawn && !children) {
        return NULL;
    }
    Network *self = allocate(1, sizeof *self);
    *self = (Network){.swarm = {muster_gather, exchange_collect, idle, destroy, network_algorithm},
                      .options = *options,
                      .hub = hub,
                      .replies = zsock_resolve(ports->sockets[PORT_REPLIES]),
                      .calls = zsock_resolve(ports->sockets[PORT_CALLS]),
                      .address = ports->address,
                      .children = children,
                      .peers = roster_new(),
                      .seats = allocate(robots, sizeof(Seat)),
                      .count = robots,
                      .last_reading = clock_seconds(),
                      .quiet_limit = greater(1, 0.004 * (double)robots),
                      .look = look_space_new(robots),
                      .tokens = allocate(robots, sizeof(uint64_t))};
    // A leaver's seat must be free before a newcomer asks for one.
    hub_watch(hub, ports->sockets[PORT_CALLS], roster_on_subscriptions, self);
    hub_watch(hub, ports->sockets[PORT_REPLIES], on_replies, self);
    return &self->swarm;
}

size_t network_joined(const Swarm *swarm) {
    const Network *self = (const Network *)swarm;
    size_t joined = 0;
    for (size_t i = 0; i < self->count; i++) {
        joined += seat_is_ready(&self->seats[i]);
    }
    return joined;
}

const char *network_algorithm(const Swarm *swarm, size_t robot) {
    const char *name = ((const Network *)swarm)->seats[robot].algorithm.text;
    return name[0] ? name : NULL;
}

pid_t network_process(const Swarm *swarm, size_t robot) {
    const Network *self = (const Network *)swarm;
    return self->children ? children_pid(self->children, robot) : 0;
}
