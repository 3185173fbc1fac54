// Any bytes as a call and as a reply. A look that is accepted must give a finite move, and
// orders must leave each child as they say.
#include "common/wire/message.h"
#include "common/memory.h"
#include "robotd/algorithm/algorithm.h"
#include "robotd/family.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <string.h>

// These children have no process, so no signal is sent.
static void obey(const Call *call) {
    Family family = family_new(3);
    family_obey(&family, call->orders, call->order_count);
    for (size_t child = 0; child < family.count; child++) {
        ChildOrder last = {.state = ORDER_RUN};
        for (size_t i = 0; i < call->order_count; i++) {
            last = call->orders[i].child == child ? call->orders[i] : last;
        }
        assert(last.state <= ORDER_KILL && family.children[child].state == last.state);
        assert(last.state == ORDER_KILL || family.children[child].life == last.life);
    }
    free(family.children);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Reply reply;
    ReplyBuffer space;
    if (reply_decode(bytes, size, &space, &reply) == MESSAGE_OK) {
        assert(point_finite(reply.decision.to) && reply.decision.light >= SAME_LIGHT);
        assert(strcmp(label_from(reply.group.text).text, reply.group.text) == 0);
    }
    CallBuffer buffer = {0};
    Call call;
    bool sound = call_decode(bytes, size, &buffer, &call) == MESSAGE_OK;
    if (sound && call.kind == CALL_ORDERS) {
        obey(&call);
    } else if (sound && call.kind == CALL_LOOK && call.view.faults >= 1 &&
               call.view.faults <= CONIC_ALGORITHM.most_faults) {
        Scratch scratch = scratch_new(call.view.count);
        assert(point_finite(CONIC_ALGORITHM.decide(&call.view, scratch).to));
        free(scratch.next);
    }
    free(buffer.bytes);
    return 0;
}
