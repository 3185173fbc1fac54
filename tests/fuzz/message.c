// Any bytes as a call and as a reply. A look that is accepted must give a finite move.
#include "common/wire/message.h"
#include "common/memory.h"
#include "robotd/algorithm/algorithm.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Reply reply;
    ReplyBuffer space;
    if (reply_decode(bytes, size, &space, &reply) == MESSAGE_OK) {
        assert(point_finite(reply.destination));
    }
    CallBuffer buffer = {0};
    Call call;
    if (call_decode(bytes, size, &buffer, &call) == MESSAGE_OK && call.kind == CALL_LOOK) {
        Scratch scratch = scratch_new(call.count);
        Point move =
            CONIC_ALGORITHM.decide(&(View){call.faults, call.points, call.count}, scratch).to;
        assert(point_finite(move));
        free(scratch.next);
    }
    free(buffer.bytes);
    return 0;
}
