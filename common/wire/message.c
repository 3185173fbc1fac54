// protobuf-c accepts NaN and empty input, so every value is checked here.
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
} CallParts;

static const Conicswarm__Call *assemble(const Call *call, CallParts *parts) {
    *parts = (CallParts){CONICSWARM__CALL__INIT, CONICSWARM__ROLL_CALL__INIT,
                         CONICSWARM__LOOK__INIT, CONICSWARM__GOODBYE__INIT};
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
    } else {
        parts->roll_call.algorithm = (char *)call->algorithm.text;
        parts->roll_call.timeout = call->timeout;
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

// Running out makes the unpacking fail, which also bounds what a hostile message can cost.
static void *take(void *context, size_t size) {
    CallBuffer *buffer = context;
    size = (size + 15) & ~(size_t)15;
    if (size > buffer->size - buffer->used) {
        return NULL;
    }
    buffer->used += size;
    return buffer->bytes + buffer->used - size;
}

static void give_back(void *context, void *pointer) {
    (void)context;
    (void)pointer;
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

Decoding call_decode(const uint8_t *bytes, size_t size, CallBuffer *buffer, Call *call) {
    *call = (Call){0};
    if (buffer->size < size + 4096) {
        free(buffer->bytes);
        buffer->size = size + 4096;
        buffer->bytes = required(malloc(buffer->size));
    }
    buffer->used = 0;
    ProtobufCAllocator allocator = {take, give_back, buffer};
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
    if (message->body_case == CONICSWARM__CALL__BODY_GOODBYE) {
        call->kind = CALL_GOODBYE;
        call->refusal = message->goodbye->refusal;
        call->linger_ms = message->goodbye->linger_ms;
    } else if (message->body_case == CONICSWARM__CALL__BODY_ROLL_CALL) {
        call->kind = CALL_ROLL;
        call->algorithm = label_from(message->roll_call->algorithm);
        call->timeout = message->roll_call->timeout;
        if ((message->roll_call->algorithm[0] && !call->algorithm.text[0]) ||
            !(call->timeout >= 0)) {
            return MESSAGE_MALFORMED;
        }
    }
    return MESSAGE_OK;
}

size_t reply_encode(const Reply *reply, uint8_t bytes[MAX_REPLY_BYTES]) {
    Conicswarm__Reply message = CONICSWARM__REPLY__INIT;
    Conicswarm__Hello hello = CONICSWARM__HELLO__INIT;
    Conicswarm__Move move = CONICSWARM__MOVE__INIT;
    Conicswarm__Failure failure = CONICSWARM__FAILURE__INIT;
    message.version = PROTOCOL_VERSION;
    message.token = reply->token;
    message.topic = (ProtobufCBinaryData){NAME_BYTES, (uint8_t *)reply->topic.bytes};
    message.secret = (ProtobufCBinaryData){NAME_BYTES, (uint8_t *)reply->secret.bytes};
    if (reply->kind == REPLY_HELLO) {
        hello.process_id = reply->process_id;
        hello.algorithm = (char *)reply->algorithm.text;
        hello.host = (char *)reply->host.text;
        hello.revision = reply->revision;
        message.body_case = CONICSWARM__REPLY__BODY_HELLO;
        message.hello = &hello;
    } else if (reply->kind == REPLY_FAILURE) {
        failure.reason.data = (uint8_t *)reply->reason;
        failure.reason.len =
            reply->reason_size < LONGEST_REASON ? reply->reason_size : LONGEST_REASON;
        message.body_case = CONICSWARM__REPLY__BODY_FAILURE;
        message.failure = &failure;
    } else {
        move.x = reply->decision.to.x;
        move.y = reply->decision.to.y;
        move.new_light_case = reply->decision.light == SAME_LIGHT
                                  ? CONICSWARM__MOVE__NEW_LIGHT__NOT_SET
                                  : CONICSWARM__MOVE__NEW_LIGHT_LIGHT;
        move.light = (uint32_t)reply->decision.light;
        message.body_case = CONICSWARM__REPLY__BODY_MOVE;
        message.move = &move;
    }
    return conicswarm__reply__pack(&message, bytes);
}

Decoding reply_decode(const uint8_t *bytes, size_t size, ReplyBuffer *space, Reply *reply) {
    *reply = (Reply){0};
    CallBuffer buffer = {space->bytes, sizeof space->bytes, 0};
    ProtobufCAllocator allocator = {take, give_back, &buffer};
    const Conicswarm__Reply *message =
        size <= MAX_REPLY_BYTES ? conicswarm__reply__unpack(&allocator, size, bytes) : NULL;
    if (!message || message->version == 0) {
        return MESSAGE_MALFORMED;
    }
    bool named = message->topic.len == NAME_BYTES && message->secret.len == NAME_BYTES;
    if (named) {
        memcpy(reply->topic.bytes, message->topic.data, NAME_BYTES);
        memcpy(reply->secret.bytes, message->secret.data, NAME_BYTES);
    }
    reply->token = message->token;
    if (message->version != PROTOCOL_VERSION) {
        return MESSAGE_WRONG_VERSION;
    }
    if (named && message->body_case == CONICSWARM__REPLY__BODY_HELLO) {
        reply->process_id = message->hello->process_id;
        reply->algorithm = label_from(message->hello->algorithm);
        reply->host = label_from(message->hello->host);
        reply->revision = message->hello->revision;
        return MESSAGE_OK;
    }
    if (named && message->body_case == CONICSWARM__REPLY__BODY_FAILURE) {
        reply->kind = REPLY_FAILURE;
        reply->reason = message->failure->reason.len ? (char *)message->failure->reason.data : "";
        reply->reason_size = message->failure->reason.len;
        return MESSAGE_OK;
    }
    if (!named || message->body_case != CONICSWARM__REPLY__BODY_MOVE) {
        return MESSAGE_MALFORMED;
    }
    reply->kind = REPLY_MOVE;
    const Conicswarm__Move *move = message->move;
    reply->decision = go_to((Point){move->x, move->y});
    if (move->new_light_case == CONICSWARM__MOVE__NEW_LIGHT_LIGHT) {
        reply->decision.light = move->light < INT32_MAX ? (int32_t)move->light : INT32_MAX;
    }
    return fabs(move->x) <= MAX_MOVE && fabs(move->y) <= MAX_MOVE ? MESSAGE_OK : MESSAGE_NOT_FINITE;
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
