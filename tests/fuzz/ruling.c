// Any bytes as a judge's answer. One that is accepted must be safe to show, and come back unchanged
// from a trace.
#include "scheduler/output/json_text.h"
#include "scheduler/run/ruling_json.h"
#include "tests/fuzz/target.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Ruling ruling;
    Ruling again;
    if (ruling_parse((const char *)bytes, size, &ruling)) {
        return 0;
    }
    assert(!strpbrk(ruling.broken, "\033\n\r") && !strstr(ruling.broken, "\xe2\x80\xa8"));
    assert(!ruling.met || memmem(bytes, size, "true", strlen("true")));
    json_t *json = ruling_to_json(&ruling);
    const char *fault = ruling_from_json(json, &again);
    json_t *second = ruling_to_json(&again);
    assert(json && !fault && json_equal(json, second));
    json_decref(json);
    json_decref(second);
    return 0;
}
