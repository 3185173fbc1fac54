// The messages of proto/swarm.proto as plain, checked values.
#pragma once

#include "common/bounds.h"
#include "common/error.h"
#include "common/label.h"
#include "common/view.h"
#include "common/wire/arena.h"

#include <stdint.h>

enum { PROTOCOL_VERSION = 1, NAME_BYTES = 16 };

// How much of version 1 a robot reads. The first revision is 0.
enum { PROTOCOL_REVISION = 2, FIRST_REVISION_MOST_FAULTS = 5 };

// A topic or a secret. Topics match by prefix, so all have one width.
typedef struct {
    uint8_t bytes[NAME_BYTES];
} Name;

// Whose child a robot is. This and the next are explained in swarm.proto.
typedef struct {
    Name parent;
    uint32_t child, life;
} Kin;

typedef enum { ORDER_RUN, ORDER_FREEZE, ORDER_KILL } OrderState;

typedef struct {
    uint32_t child, life, state;
} ChildOrder;

typedef enum { CALL_UNKNOWN, CALL_ROLL, CALL_LOOK, CALL_GOODBYE, CALL_ORDERS } CallKind;

typedef struct {
    CallKind kind;
    uint32_t version;
    uint64_t token;
    uint32_t patience_ms;
    Label algorithm; // of a roll call
    double timeout;  // likewise; 0 if it gave none
    bool summons;    // likewise
    bool wants_why;  // likewise
    View view;
    const char *refusal; // of a goodbye; empty or NULL at the end of a run
    uint32_t linger_ms;
    const ChildOrder *orders;
    size_t order_count;
} Call;

typedef enum { REPLY_HELLO, REPLY_MOVE, REPLY_FAILURE, REPLY_DONE } ReplyKind;

typedef struct {
    ReplyKind kind;
    uint64_t token;
    Name topic, secret;
    uint32_t process_id;
    Label algorithm, host, group;
    uint32_t revision;
    bool has_kin;
    Kin kin;
    Decision decision;
    const char *reason; // of a failure: any bytes
    size_t reason_size;
    const char *why; // of a move: any text, or NULL
} Reply;

typedef enum { MESSAGE_OK, MESSAGE_MALFORMED, MESSAGE_WRONG_VERSION, MESSAGE_NOT_FINITE } Decoding;

enum { MOST_HEADING_BYTES = NAME_BYTES + 11 };

// How a frame begins: the topic, then the call's `route`. No heading begins with another.
size_t call_heading(const Name *topic, uint64_t route, uint8_t bytes[MOST_HEADING_BYTES]);

// Encoding makes what follows the heading, and decoding takes what follows the topic.
size_t call_size(const Call *call);
void call_encode(const Call *call, uint8_t *bytes);
Decoding call_decode(const uint8_t *bytes, size_t size, CallBuffer *buffer, Call *call);

enum { LONGEST_REASON = 3800 };

// Where a decoded reply lives.
typedef struct {
    _Alignas(16) uint8_t bytes[2 * MAX_REPLY_BYTES];
} ReplyBuffer;

// Cuts a reason to LONGEST_REASON.
size_t reply_encode(const Reply *reply, uint8_t bytes[MAX_REPLY_BYTES]);
// Whatever the result, the topic and secret are filled in if the message has them, else zero.
Decoding reply_decode(const uint8_t *bytes, size_t size, ReplyBuffer *space, Reply *reply);

// Fills `bytes` from the kernel's generator.
void random_bytes(void *bytes, size_t size);
