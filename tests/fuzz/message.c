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
        assert(point_finite(reply.decision.to) && reply.decision.light >= SAME_LIGHT);
    }
    CallBuffer buffer = {0};
    Call call;
    if (call_decode(bytes, size, &buffer, &call) == MESSAGE_OK && call.kind == CALL_LOOK &&
        call.view.faults >= 1 && call.view.faults <= CONIC_ALGORITHM.most_faults) {
        Scratch scratch = scratch_new(call.view.count);
        assert(point_finite(CONIC_ALGORITHM.decide(&call.view, scratch).to));
        free(scratch.next);
    }
    free(buffer.bytes);
    return 0;
}
