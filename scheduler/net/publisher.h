// Sends each call to the one connection that subscribed to its whole topic, and to no other.
#pragma once

#include "common/wire/message.h"
#include "scheduler/net/ports.h"

typedef struct Publisher Publisher;

// A topic can now be reached, perhaps over a new connection, or it has no subscriber left.
typedef void TopicHandler(void *context, const Name *topic, bool subscribed);

// Watches the socket of calls, through the ports' hub.
Publisher *publisher_new(const Ports *ports, size_t most_topics, TopicHandler *handler,
                         void *context);
void publisher_destroy(Publisher **self);

// Never blocks. The call is dropped if the named topic cannot be reached, or its queue is full.
void publisher_send(Publisher *self, const Name *name, const Call *call);

// An empty table. Each item is freed with it, and must hold its own key, a Name.
zhashx_t *topic_table_new(void);
