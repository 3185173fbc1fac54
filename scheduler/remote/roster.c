#include "scheduler/remote/roster.h"

#include "common/memory.h"

enum { MOST_UNSEATED = 1024, GOODBYES_A_MS = 6, MOST_PLACES = 3 };
// A robot makes new sockets after this many quiet limits without a call.
static const double PATIENCE = 4;

// A peer gets a roll call after this long without any.
static double quiet_limit(const Roster *self) { return greater(1, 0.004 * (double)self->count); }

double roster_patience(const Roster *self) { return PATIENCE * quiet_limit(self); }

void roster_send(Roster *self, Peer *peer, Call call) {
    call.patience_ms = (uint32_t)(1e3 * roster_patience(self));
    publisher_send(self->publisher, &peer->topic, &call);
    peer->called_at = self->now;
}

// They say how things are to be and not what to do, so they may be lost or repeated.
static void send_orders(Roster *self, Peer *parent) {
    static const OrderState STATES[] = {[PROCESS_RUNNING] = ORDER_RUN,
                                        [PROCESS_FROZEN] = ORDER_FREEZE,
                                        [PROCESS_KILLED] = ORDER_KILL};
    ChildOrder *orders = NULL;
    size_t count = 0;
    for (const Seat *seat = self->seats; seat < self->seats + self->count; seat++) {
        if (seat->parent == parent) {
            orders = grow(orders, count, sizeof *orders);
            orders[count++] = (ChildOrder){
                .child = seat->child, .life = seat->life, .state = STATES[seat->process]};
        }
    }
    roster_send(
        self, parent,
        (Call){
            .kind = CALL_ORDERS, .token = parent->token, .orders = orders, .order_count = count});
    free(orders);
}

void roster_call(Roster *self, Peer *peer) {
    if (peer->is_parent) {
        send_orders(self, peer);
        return;
    }
    roster_send(self, peer,
                (Call){.kind = CALL_ROLL,
                       .token = peer->seat == NO_ROBOT ? 0 : self->seats[peer->seat].roll_token,
                       .algorithm = label_from(self->options.children.algorithm),
                       .timeout = self->options.decider.timeout,
                       .wants_why = self->options.decider.wants_why,
                       .summons = peer->parent && peer->parent->wanted});
}

void roster_call_quiet_ones(Roster *self) {
    for (Peer *peer = zhashx_first(self->peers); peer; peer = zhashx_next(self->peers)) {
        bool settled = peer->greeted && (peer->seat != NO_ROBOT || peer->is_parent);
        double limit = quiet_limit(self) / (settled ? 1 : 4);
        if (peer->subscribed && !peer->dismissed && self->now - peer->called_at >= limit) {
            roster_call(self, peer);
        }
    }
}

static void forget_if_gone(Roster *self, Peer *peer) {
    if (!peer->subscribed && peer->seat == NO_ROBOT && !peer->is_parent) {
        zhashx_delete(self->peers, &peer->topic);
    }
}

static Peer *peer_for(Roster *self, const Name *topic) {
    Peer *peer = zhashx_lookup(self->peers, topic);
    if (!peer) {
        peer = allocate(1, sizeof *peer);
        *peer = (Peer){.topic = *topic, .seat = NO_ROBOT};
        zhashx_insert(self->peers, &peer->topic, peer);
    }
    return peer;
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
    peer = peer_for(self, topic);
    peer->subscribed = true;
    peer->dismissed = peer->greeted = false;
    roster_call(self, peer);
}

void roster_open(Roster *self, size_t robots, const NetworkOptions *options, const Ports *ports,
                 Children *children) {
    *self = (Roster){*options,
                     ports->hub,
                     publisher_new(ports, 3 * robots + MOST_UNSEATED, on_topic, self),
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
    for (size_t i = 0; i < setup->group_count; i++) {
        const Group *group = &setup->groups[i];
        for (size_t j = 0; j < group->robots.count; j++) {
            self->seats[group->robots.robots[j]].group = group;
        }
    }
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

Peer *roster_parent(Roster *self, const Name *topic) {
    Peer *peer = peer_for(self, topic);
    peer->is_parent = !peer->has_secret;
    return peer->is_parent ? peer : NULL;
}

void roster_refuse(Roster *self, Peer *peer, const char *reason) {
    peer->dismissed = true;
    roster_send(self, peer, (Call){.kind = CALL_GOODBYE, .refusal = reason});
}

void roster_vacate(Roster *self, size_t seat, bool dismissed) {
    Peer *peer = self->seats[seat].peer;
    self->seats[seat].peer = NULL;
    if (peer) {
        peer->seat = NO_ROBOT;
        peer->dismissed = dismissed;
        forget_if_gone(self, peer);
    }
}

static const char *group_name(const Seat *seat) {
    return seat->group ? seat->group->name.text : "";
}
static const char *host_name(const Seat *seat) { return seat->host.text; }

// The first few different names, after `lead`.
static void print_places(const Roster *self, const size_t *seats, size_t count,
                         const char *(*name_of)(const Seat *), const char *lead, FILE *file) {
    const char *said[MOST_PLACES];
    size_t said_count = 0;
    for (size_t i = 0; i < count; i++) {
        const char *name = name_of(&self->seats[seats[i]]);
        bool is_new = name[0];
        for (size_t j = 0; j < said_count; j++) {
            is_new &= strcmp(said[j], name) != 0;
        }
        if (is_new && said_count == MOST_PLACES) {
            fputs(" and others", file);
            return;
        }
        if (is_new) {
            fprintf(file, "%s%s", said_count ? ", " : lead, name);
            said[said_count++] = name;
        }
    }
}

SeatNames roster_names(const Roster *self, const size_t *seats, size_t count) {
    SeatNames names = {""};
    FILE *file = required(fmemopen(names.text, sizeof names.text - 1, "w"));
    fprintf(file, "robot%s %s", count > 1 ? "s" : "", robot_names(seats, count).text);
    bool all_pinned = self->pinned;
    for (size_t i = 0; i < count; i++) {
        all_pinned &= self->seats[seats[i]].group != NULL;
    }
    print_places(self, seats, all_pinned ? count : 0, group_name, " of group ", file);
    print_places(self, seats, self->children ? 0 : count, host_name, " on ", file);
    fclose(file);
    return names;
}

void roster_say_goodbye(Roster *self) {
    self->closing = true;
    Call goodbye = {CALL_GOODBYE, .linger_ms = (uint32_t)(self->count / GOODBYES_A_MS)};
    for (Peer *peer = zhashx_first(self->peers); peer; peer = zhashx_next(self->peers)) {
        roster_send(self, peer, goodbye);
    }
}
