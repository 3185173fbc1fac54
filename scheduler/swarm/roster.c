// A peer joins by answering a roll call that was published on its topic. That proves that it can
// hear, which a "ready" on the other socket would not.
#include "common/memory.h"
#include "common/wire/socket.h"
#include "scheduler/swarm/network_state.h"

enum { MOST_UNSEATED = 1024, MOST_NOTICES_AT_ONCE = 1024 };

static size_t hash_topic(const void *topic) {
    size_t halves[2];
    memcpy(halves, topic, sizeof halves);
    return (halves[0] * 0x9e3779b97f4a7c15U ^ halves[1]) * 0x9e3779b97f4a7c15U >> 16;
}

static int compare_topics(const void *a, const void *b) { return memcmp(a, b, NAME_BYTES); }

static void free_peer(void **peer) {
    free(*peer);
    *peer = NULL;
}

zhashx_t *roster_new(void) {
    zhashx_t *peers = required(zhashx_new());
    zhashx_set_key_hasher(peers, hash_topic);
    zhashx_set_key_comparator(peers, compare_topics);
    zhashx_set_key_duplicator(peers, NULL); // the key is part of the peer
    zhashx_set_key_destructor(peers, NULL);
    zhashx_set_destructor(peers, free_peer);
    return peers;
}

static void forget_if_gone(Network *self, Peer *peer) {
    if (!peer->subscribed && peer->seat == NO_ROBOT) {
        zhashx_delete(self->peers, &peer->topic);
    }
}

static void on_subscribe(Network *self, const Name *topic) {
    Peer *peer = zhashx_lookup(self->peers, topic);
    if (!peer && zhashx_size(self->peers) >= 2 * self->count + MOST_UNSEATED) {
        hub_refuse(self->hub, REFUSED_EXTRA_ROBOT, "a subscriber: there are too many already");
        return;
    }
    if (!peer) {
        peer = allocate(1, sizeof *peer);
        *peer = (Peer){.topic = *topic, .seat = NO_ROBOT};
        zhashx_insert(self->peers, &peer->topic, peer);
    }
    peer->subscribed = true;
    peer->dismissed = peer->greeted = false;
    network_publish(self, peer, (Call){.kind = CALL_ROLL});
}

static void on_unsubscribe(Network *self, const Name *topic) {
    Peer *peer = zhashx_lookup(self->peers, topic);
    if (peer) {
        peer->subscribed = peer->greeted = false;
        forget_if_gone(self, peer);
    }
}

void roster_on_subscriptions(void *network) {
    Network *self = network;
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    for (int i = 0;
         i < MOST_NOTICES_AT_ONCE && zmq_msg_recv(&frame, self->calls, ZMQ_DONTWAIT) >= 0; i++) {
        const uint8_t *notice = zmq_msg_data(&frame);
        size_t size = zmq_msg_size(&frame);
        bool leaving = size > 0 && notice[0] == 0;
        if (size == 1 + NAME_BYTES && leaving) {
            on_unsubscribe(self, (const Name *)(notice + 1));
        } else if (size == 1 + NAME_BYTES && notice[0] == 1 && !self->closing) {
            on_subscribe(self, (const Name *)(notice + 1));
        } else if (!leaving && !self->closing) {
            hub_refuse(self->hub, REFUSED_MALFORMED, "a subscriber whose topic is not %d bytes",
                       NAME_BYTES);
        }
    }
    zmq_msg_close(&frame);
}

void roster_refuse(Network *self, Peer *peer, const char *reason) {
    peer->dismissed = true;
    network_publish(self, peer, (Call){CALL_GOODBYE, .refusal = reason});
}

static void vacate(Network *self, size_t seat, bool dismissed) {
    Peer *peer = self->seats[seat].peer;
    self->seats[seat].peer = NULL;
    if (peer) {
        peer->seat = NO_ROBOT;
        peer->dismissed = dismissed;
        forget_if_gone(self, peer);
    }
}

void roster_dismiss(Network *self, size_t seat) { vacate(self, seat, true); }

// Seats that the run is waiting for go before those that it has given up on.
static size_t open_seat(const Network *self) {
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
static size_t own_seat(const Network *self, uint32_t process) {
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

static void turn_away(Network *self, Peer *peer) {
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
    roster_refuse(self, peer, reason);
}

void roster_on_hello(Network *self, Peer *peer, const Reply *hello) {
    peer->secret = hello->secret;
    peer->has_secret = true;
    bool returning = !peer->greeted;
    peer->greeted = peer->subscribed;
    if (peer->seat == NO_ROBOT) {
        size_t index = self->children ? own_seat(self, hello->process_id) : open_seat(self);
        if (index == NO_ROBOT) {
            turn_away(self, peer);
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
        peer->seat = index;
        self->last_join = self->now;
        returning = true;
    }
    self->seats[peer->seat].algorithm =
        hello->algorithm.text[0] ? hello->algorithm : label_from("external");
    self->seats[peer->seat].host = hello->host;
    if (self->seats[peer->seat].lost && peer->greeted) {
        hub_notice(self->hub, "robot %zu answers again, and is back from the next round",
                   peer->seat);
        self->seats[peer->seat].lost = false;
    }
    if (returning) {
        exchange_on_return(self, peer->seat);
    }
}

void roster_call_roll(Network *self) {
    for (Peer *peer = zhashx_first(self->peers); peer; peer = zhashx_next(self->peers)) {
        bool settled = peer->greeted && peer->seat != NO_ROBOT;
        double limit = settled ? self->quiet_limit : self->quiet_limit / 4;
        if (peer->subscribed && !peer->dismissed && self->now - peer->called_at >= limit) {
            network_publish(self, peer, (Call){.kind = CALL_ROLL});
        }
    }
}
