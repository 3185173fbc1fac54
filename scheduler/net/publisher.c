// With ZMQ_XPUB_MANUAL, a subscription counts only once we grant it, and a grant goes to "the pipe
// of the last notice". libzmq 4.3.4 can get that pipe wrong in two ways:
//
// - It may have been freed while its notice waited. The grant then stays behind, and a message that
//   matched it would go to freed memory, or to whoever has that memory now.
// - A message that is no subscription takes a place among the notices and none among the pipes, so
//   later notices are paired with other peers' pipes until the queue has emptied.
//
// So each grant is for the topic followed by a `route` that no other grant has, and nothing is sent
// by that route until the queue has emptied with no sign of either fault. A freed pipe always
// shows, as a later notice that the topic was left.
#include "scheduler/net/publisher.h"

#include "common/memory.h"

enum { MOST_NOTICES_AT_ONCE = 1024 };

typedef struct {
    Name name;
    size_t subscriptions;
    uint64_t route;     // of the last sound grant; 0 if there is none
    bool unsettled;     // it has had a notice since the queue was last empty
    bool asked;         // one of those notices was a subscription
    int connection;     // the descriptor of the last such subscription
    uint64_t new_route; // granted to that subscription; 0 if the grant is in doubt
} Topic;

struct Publisher {
    const Ports *ports;
    void *socket;
    TopicHandler *handler;
    void *context;
    zhashx_t *topics;
    size_t most_topics;
    uint64_t last_route;
    Topic **unsettled;
    size_t unsettled_count;
    bool out_of_step;
};

static size_t hash_name(const void *name) {
    uint64_t halves[2];
    memcpy(halves, name, sizeof halves);
    return (size_t)((halves[0] * 0x9e3779b97f4a7c15U ^ halves[1]) * 0x9e3779b97f4a7c15U >> 16);
}

static int compare_names(const void *a, const void *b) { return memcmp(a, b, NAME_BYTES); }

static void free_item(void **item) {
    free(*item);
    *item = NULL;
}

zhashx_t *topic_table_new(void) {
    zhashx_t *table = required(zhashx_new());
    zhashx_set_key_hasher(table, hash_name);
    zhashx_set_key_comparator(table, compare_names);
    zhashx_set_key_duplicator(table, NULL);
    zhashx_set_key_destructor(table, NULL);
    zhashx_set_destructor(table, free_item);
    return table;
}

static void set_grant(const Publisher *self, int option, const Topic *topic, uint64_t route) {
    uint8_t heading[MOST_HEADING_BYTES];
    zmq_setsockopt(self->socket, option, heading, call_heading(&topic->name, route, heading));
}

static Topic *topic_for_newcomer(Publisher *self, const Name *name) {
    if (zhashx_size(self->topics) >= self->most_topics) {
        hub_refuse(self->ports->hub, REFUSED_EXTRA_ROBOT,
                   "a subscriber: there are too many already");
        return NULL;
    }
    Topic *topic = allocate(1, sizeof *topic);
    topic->name = *name;
    zhashx_insert(self->topics, &topic->name, topic);
    return topic;
}

static void on_topic_notice(Publisher *self, const Name *name, bool joining, int connection) {
    Topic *topic = zhashx_lookup(self->topics, name);
    topic = !topic && joining ? topic_for_newcomer(self, name) : topic;
    if (!topic) {
        return;
    }
    if (!topic->unsettled) {
        topic->unsettled = true;
        self->unsettled = grow(self->unsettled, self->unsettled_count, sizeof(Topic *));
        self->unsettled[self->unsettled_count++] = topic;
    }
    topic->new_route = joining && !self->out_of_step ? ++self->last_route : 0;
    if (topic->new_route) {
        set_grant(self, ZMQ_SUBSCRIBE, topic, topic->new_route);
    }
    if (joining) {
        topic->subscriptions++;
        topic->asked = true;
        topic->connection = connection;
    } else {
        topic->subscriptions -= topic->subscriptions > 0;
        set_grant(self, ZMQ_UNSUBSCRIBE, topic, topic->route);
    }
}

static void on_notice(Publisher *self, zmq_msg_t *frame) {
    const uint8_t *notice = zmq_msg_data(frame);
    size_t size = zmq_msg_size(frame);
    if (size == 0 || notice[0] > 1) {
        self->out_of_step = true;
        hub_refuse(self->ports->hub, REFUSED_MALFORMED, "a message on the port of calls");
    } else if (size == 1 + NAME_BYTES) {
        on_topic_notice(self, (const Name *)(notice + 1), notice[0], zmq_msg_get(frame, ZMQ_SRCFD));
    } else if (notice[0]) {
        hub_refuse(self->ports->hub, REFUSED_MALFORMED, "a subscriber whose topic is not %d bytes",
                   NAME_BYTES);
    }
}

static void settle(Publisher *self, Topic *topic) {
    Topic was = *topic;
    *topic = (Topic){.name = was.name,
                     .subscriptions = was.subscriptions,
                     .route = was.new_route ? was.new_route : was.route};
    if (was.subscriptions == 0) {
        zhashx_delete(self->topics, &was.name);
        self->handler(self->context, &was.name, false);
    } else if (was.new_route) {
        self->handler(self->context, &was.name, true);
    } else if (was.asked) {
        // Its subscription was not granted, so hang up. Its libzmq will connect and subscribe
        // again.
        ports_hang_up(self->ports, PORT_CALLS, was.connection);
    }
}

static void on_notices(void *context) {
    Publisher *self = context;
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    for (int i = 0;
         i < MOST_NOTICES_AT_ONCE && zmq_msg_recv(&frame, self->socket, ZMQ_DONTWAIT) >= 0; i++) {
        on_notice(self, &frame);
    }
    zmq_msg_close(&frame);
    if (zsock_events(self->socket) & ZMQ_POLLIN) {
        return;
    }
    for (size_t i = 0; i < self->unsettled_count; i++) {
        settle(self, self->unsettled[i]);
    }
    free(self->unsettled);
    self->unsettled = NULL;
    self->unsettled_count = 0;
    self->out_of_step = false;
}

Publisher *publisher_new(const Ports *ports, size_t most_topics, TopicHandler *handler,
                         void *context) {
    Publisher *self = allocate(1, sizeof *self);
    *self = (Publisher){.ports = ports,
                        .socket = zsock_resolve(ports->sockets[PORT_CALLS]),
                        .handler = handler,
                        .context = context,
                        .topics = topic_table_new(),
                        .most_topics = most_topics};
    hub_watch(ports->hub, ports->sockets[PORT_CALLS], on_notices, self);
    return self;
}

void publisher_destroy(Publisher **self) {
    Publisher *publisher = *self;
    if (publisher) {
        hub_forget(publisher->ports->hub, publisher->ports->sockets[PORT_CALLS]);
        zhashx_destroy(&publisher->topics);
        free(publisher->unsettled);
        free(publisher);
        *self = NULL;
    }
}

void publisher_send(Publisher *self, const Name *name, const Call *call) {
    const Topic *topic = zhashx_lookup(self->topics, name);
    if (!topic || !topic->route) {
        return;
    }
    uint8_t heading[MOST_HEADING_BYTES];
    size_t size = call_heading(name, topic->route, heading);
    zmq_msg_t frame;
    required(zmq_msg_init_size(&frame, size + call_size(call)) == 0 ? &frame : NULL);
    call_encode(call, mempcpy(zmq_msg_data(&frame), heading, size));
    while (zmq_msg_send(&frame, self->socket, ZMQ_DONTWAIT) < 0 && errno == EINTR) {
    }
    zmq_msg_close(&frame);
}
