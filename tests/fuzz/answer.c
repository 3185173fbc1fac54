// Any bytes as a program's answer. One that is accepted must be a move that the world can make.
#include "robotd/program/answer.h"
#include "common/bounds.h"
#include "robotd/program/excerpt.h"
#include "tests/fuzz/target.h"

#include <assert.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    for (int32_t colours = 0; colours <= 3; colours += 3) {
        Decision decision;
        Why why;
        if (!answer_parse((const char *)bytes, size, (size_t)colours, &decision, &why)) {
            json_t *text = json_string(why.text);
            assert(text && !strpbrk(why.text, "\033\n\r"));
            json_decref(text);
            assert(fabs(decision.to.x) <= MAX_MOVE && fabs(decision.to.y) <= MAX_MOVE);
            assert(decision.light >= SAME_LIGHT && decision.light < colours);
        }
    }
    assert(!strpbrk(excerpt_head((const char *)bytes, size, 100).text, "\033\n\r"));
    return 0;
}
