// Any bytes as a file of positions.
#include "scheduler/input/formats.h"
#include "tests/fuzz/target.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Text text;
    Positions positions = {0};
    Notes notes = {0};
    Error error;
    if (text_decode("fuzz", (const char *)bytes, size, NULL, &text, &error) &&
        positions_parse(&text, &(TableOptions){0}, &positions, &notes, &error) &&
        positions_check(&positions, "fuzz", SPACING_BEYOND_ROUNDING, &error)) {
        assert(isfinite(points_extent(positions.points, positions.count)));
    }
    notes_free(&notes);
    positions_free(&positions);
    text_free(&text);
    return 0;
}
