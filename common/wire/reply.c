// Replies, on the wire and off it. As with calls, every value is checked.
#include "common/wire/message.h"
#include "swarm.pb-c.h"

#include <math.h>
#include <string.h>

size_t reply_encode(const Reply *reply, uint8_t bytes[MAX_REPLY_BYTES]) {
    Conicswarm__Reply message = CONICSWARM__REPLY__INIT;
    Conicswarm__Hello hello = CONICSWARM__HELLO__INIT;
    Conicswarm__Move move = CONICSWARM__MOVE__INIT;
    Conicswarm__Failure failure = CONICSWARM__FAILURE__INIT;
    Conicswarm__Kin kin = CONICSWARM__KIN__INIT;
    Conicswarm__Done done = CONICSWARM__DONE__INIT;
    message.version = PROTOCOL_VERSION;
    message.token = reply->token;
    message.topic = (ProtobufCBinaryData){NAME_BYTES, (uint8_t *)reply->topic.bytes};
    message.secret = (ProtobufCBinaryData){NAME_BYTES, (uint8_t *)reply->secret.bytes};
    if (reply->kind == REPLY_HELLO) {
        hello.process_id = reply->process_id;
        hello.algorithm = (char *)reply->algorithm.text;
        hello.host = (char *)reply->host.text;
        hello.revision = reply->revision;
        hello.group = (char *)reply->group.text;
        kin.parent = (ProtobufCBinaryData){NAME_BYTES, (uint8_t *)reply->kin.parent.bytes};
        kin.child = reply->kin.child;
        kin.life = reply->kin.life;
        hello.kin = reply->has_kin ? &kin : NULL;
        message.body_case = CONICSWARM__REPLY__BODY_HELLO;
        message.hello = &hello;
    } else if (reply->kind == REPLY_DONE) {
        message.body_case = CONICSWARM__REPLY__BODY_DONE;
        message.done = &done;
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
        move.why = (char *)(reply->why ? reply->why : "");
        message.body_case = CONICSWARM__REPLY__BODY_MOVE;
        message.move = &move;
    }
    return conicswarm__reply__pack(&message, bytes);
}

static void read_hello(const Conicswarm__Hello *hello, Reply *reply) {
    reply->process_id = hello->process_id;
    reply->algorithm = label_from(hello->algorithm);
    reply->host = label_from(hello->host);
    reply->group = label_from(hello->group);
    reply->revision = hello->revision;
    if (hello->kin && hello->kin->parent.len == NAME_BYTES) {
        reply->has_kin = true;
        reply->kin = (Kin){.child = hello->kin->child, .life = hello->kin->life};
        memcpy(reply->kin.parent.bytes, hello->kin->parent.data, NAME_BYTES);
    }
}

Decoding reply_decode(const uint8_t *bytes, size_t size, ReplyBuffer *space, Reply *reply) {
    *reply = (Reply){0};
    CallBuffer buffer = {space->bytes, sizeof space->bytes, 0};
    ProtobufCAllocator allocator = {arena_take, arena_give_back, &buffer};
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
        read_hello(message->hello, reply);
        return MESSAGE_OK;
    }
    if (named && message->body_case == CONICSWARM__REPLY__BODY_DONE) {
        reply->kind = REPLY_DONE;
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
    reply->why = move->why;
    if (move->new_light_case == CONICSWARM__MOVE__NEW_LIGHT_LIGHT) {
        reply->decision.light = move->light < INT32_MAX ? (int32_t)move->light : INT32_MAX;
    }
    return fabs(move->x) <= MAX_MOVE && fabs(move->y) <= MAX_MOVE ? MESSAGE_OK : MESSAGE_NOT_FINITE;
}
