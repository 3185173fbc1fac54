// Calls, on the wire and off it. protobuf-c accepts NaN and empty input, so every value is checked.
#include "common/wire/message.h"

#include "common/geometry/lanes.h"
#include "common/memory.h"
#include "swarm.pb-c.h"

#include <errno.h>
#include <string.h>
#include <sys/random.h>

typedef struct {
    Conicswarm__Call call;
    Conicswarm__RollCall roll_call;
    Conicswarm__Look look;
    Conicswarm__Goodbye goodbye;
    Conicswarm__Orders orders;
} CallParts;

enum { WORDS_AN_ORDER = sizeof(ChildOrder) / sizeof(uint32_t) };

static const Conicswarm__Call *assemble(const Call *call, CallParts *parts) {
    *parts =
        (CallParts){CONICSWARM__CALL__INIT, CONICSWARM__ROLL_CALL__INIT, CONICSWARM__LOOK__INIT,
                    CONICSWARM__GOODBYE__INIT, CONICSWARM__ORDERS__INIT};
    parts->call.version = PROTOCOL_VERSION;
    parts->call.token = call->token;
    parts->call.patience_ms = call->patience_ms;
    if (call->kind == CALL_LOOK) {
        const View *view = &call->view;
        parts->look.faults = (uint32_t)view->faults;
        parts->look.points = (double *)view->points;
        parts->look.n_points = 2 * view->count;
        parts->look.colours = (uint32_t)view->colours;
        parts->look.lights = (int32_t *)view->lights;
        parts->look.n_lights = view->lights ? view->count : 0;
        parts->look.visibility = view->visibility;
        parts->look.error = view->error;
        parts->look.coin_case =
            view->random >= 0 ? CONICSWARM__LOOK__COIN_RANDOM : CONICSWARM__LOOK__COIN__NOT_SET;
        parts->look.random = view->random;
        parts->call.body_case = CONICSWARM__CALL__BODY_LOOK;
        parts->call.look = &parts->look;
    } else if (call->kind == CALL_GOODBYE) {
        parts->goodbye.refusal = (char *)(call->refusal ? call->refusal : "");
        parts->goodbye.linger_ms = call->linger_ms;
        parts->call.body_case = CONICSWARM__CALL__BODY_GOODBYE;
        parts->call.goodbye = &parts->goodbye;
    } else if (call->kind == CALL_ORDERS) {
        parts->orders.orders = (uint32_t *)call->orders;
        parts->orders.n_orders = WORDS_AN_ORDER * call->order_count;
        parts->call.body_case = CONICSWARM__CALL__BODY_ORDERS;
        parts->call.orders = &parts->orders;
    } else {
        parts->roll_call.summons = call->summons;
        parts->roll_call.algorithm = (char *)call->algorithm.text;
        parts->roll_call.timeout = call->timeout;
        parts->roll_call.wants_why = call->wants_why;
        parts->call.body_case = CONICSWARM__CALL__BODY_ROLL_CALL;
        parts->call.roll_call = &parts->roll_call;
    }
    return &parts->call;
}

// Two encoded messages that are concatenated decode as one, with the fields of both.
size_t call_heading(const Name *topic, uint64_t route, uint8_t bytes[MOST_HEADING_BYTES]) {
    Conicswarm__Call call = CONICSWARM__CALL__INIT;
    call.route = route;
    return NAME_BYTES + conicswarm__call__pack(&call, mempcpy(bytes, topic, NAME_BYTES));
}

size_t call_size(const Call *call) {
    CallParts parts;
    return conicswarm__call__get_packed_size(assemble(call, &parts));
}

void call_encode(const Call *call, uint8_t *bytes) {
    CallParts parts;
    conicswarm__call__pack(assemble(call, &parts), bytes);
}

VECTORISED static Decoding check_points(const Point *points, size_t count) {
    size_t finite = 0;
    size_t at_origin = 0;
    for (size_t i = 0; i < count; i++) {
        double size = fabs(points[i].x) + fabs(points[i].y);
        finite += size < INFINITY;
        at_origin += size == 0;
    }
    if (finite < count) {
        return MESSAGE_NOT_FINITE;
    }
    return at_origin ? MESSAGE_OK : MESSAGE_MALFORMED;
}

static bool lights_fit(const View *view, size_t count) {
    bool fit = count == (view->colours ? view->count : 0);
    for (size_t i = 0; fit && i < count; i++) {
        fit = view->lights[i] == HIDDEN_LIGHT ||
              (view->lights[i] >= 0 && (size_t)view->lights[i] < view->colours);
    }
    return fit && (count == 0 || (view->points[0].x == 0 && view->points[0].y == 0));
}

static Decoding read_look(const Conicswarm__Look *look, Call *call) {
    bool has_random = look->coin_case == CONICSWARM__LOOK__COIN_RANDOM;
    call->kind = CALL_LOOK;
    call->view = (View){look->faults,
                        (const Point *)look->points,
                        look->n_points / 2,
                        look->n_lights ? look->lights : NULL,
                        look->colours,
                        look->visibility,
                        has_random ? look->random : -1,
                        look->error};
    bool sound = look->n_points % 2 == 0 && call->view.count <= MAX_ROBOTS &&
                 lights_fit(&call->view, look->n_lights) && look->visibility >= 0 &&
                 look->visibility < INFINITY && look->error >= 0 && look->error < INFINITY &&
                 (!has_random || (look->random >= 0 && look->random < 1));
    return sound ? check_points(call->view.points, call->view.count) : MESSAGE_MALFORMED;
}

static Decoding read_orders(const Conicswarm__Orders *orders, Call *call) {
    call->kind = CALL_ORDERS;
    call->orders = (const ChildOrder *)orders->orders;
    call->order_count = orders->n_orders / WORDS_AN_ORDER;
    bool sound = orders->n_orders % WORDS_AN_ORDER == 0;
    for (size_t i = 0; sound && i < call->order_count; i++) {
        sound = call->orders[i].state <= ORDER_KILL;
    }
    return sound ? MESSAGE_OK : MESSAGE_MALFORMED;
}

Decoding call_decode(const uint8_t *bytes, size_t size, CallBuffer *buffer, Call *call) {
    *call = (Call){0};
    if (buffer->size < size + 4096) {
        free(buffer->bytes);
        buffer->size = size + 4096;
        buffer->bytes = required(malloc(buffer->size));
    }
    buffer->used = 0;
    ProtobufCAllocator allocator = {arena_take, arena_give_back, buffer};
    const Conicswarm__Call *message = conicswarm__call__unpack(&allocator, size, bytes);
    if (!message || message->version == 0) {
        return MESSAGE_MALFORMED;
    }
    *call =
        (Call){CALL_UNKNOWN, message->version, message->token, .patience_ms = message->patience_ms};
    if (message->version != PROTOCOL_VERSION) {
        return MESSAGE_WRONG_VERSION;
    }
    if (message->body_case == CONICSWARM__CALL__BODY_LOOK) {
        return read_look(message->look, call);
    }
    if (message->body_case == CONICSWARM__CALL__BODY_ORDERS) {
        return read_orders(message->orders, call);
    }
    if (message->body_case == CONICSWARM__CALL__BODY_GOODBYE) {
        call->kind = CALL_GOODBYE;
        call->refusal = message->goodbye->refusal;
        call->linger_ms = message->goodbye->linger_ms;
    } else if (message->body_case == CONICSWARM__CALL__BODY_ROLL_CALL) {
        call->kind = CALL_ROLL;
        call->algorithm = label_from(message->roll_call->algorithm);
        call->timeout = message->roll_call->timeout;
        call->wants_why = message->roll_call->wants_why;
        call->summons = message->roll_call->summons;
        if ((message->roll_call->algorithm[0] && !call->algorithm.text[0]) ||
            !(call->timeout >= 0)) {
            return MESSAGE_MALFORMED;
        }
    }
    return MESSAGE_OK;
}

void random_bytes(void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t got = getrandom((uint8_t *)bytes + done, size - done, 0);
        if (got < 0 && errno != EINTR) {
            abort(); // nothing else would keep names and tokens unguessable
        }
        done += got > 0 ? (size_t)got : 0;
    }
}
