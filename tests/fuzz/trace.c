// Any bytes as a trace, which is replayed or drawn.
#include "common/memory.h"
#include "scheduler/render/figure.h"
#include "scheduler/render/render.h"
#include "scheduler/trace/replay.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

typedef enum { USE_REPLAY, USE_PANELS, USE_CHOSEN, USE_PATHS, USE_PLAYER, USE_TABLE, USES } Use;

static void use_trace(Playback *playback, Use use, FILE *file) {
    RenderOptions options = {{&(RoundRange){2, 2}, use == USE_CHOSEN, .end = use == USE_CHOSEN},
                             {.trajectories = use == USE_PATHS, .same_scale = use == USE_CHOSEN}};
    Error error;
    if (use == USE_REPLAY) {
        Replay replay;
        replay_trace(playback, NULL, &(UsersJudge){0}, false, &(Caller){0}, &replay, &error);
        json_decref(replay.difference);
    } else if (use == USE_PLAYER || use == USE_TABLE) {
        (use == USE_PLAYER ? render_html : render_csv)(playback, &options, file, &error);
    } else {
        Canvas canvas;
        if (figure_draw(playback, &options.rounds, &options.style, &canvas, &error)) {
            canvas_write_svg(&canvas, file, &error);
        }
        canvas_free(&canvas);
    }
}

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t most); // NOLINT: libFuzzer's names
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t most, unsigned seed); // NOLINT

static bool in_number(uint8_t byte) { return byte && strchr("0123456789.-+e", byte); }

// Most changes of bytes only break the JSON. One in eight swaps a whole number for an awkward one,
// and so gets past the reader.
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t most, unsigned seed) { // NOLINT
    static const char *const NUMBERS[] = {
        "0",   "1",      "2",      "3",     "7",     "-1",    "0.5",  "1e-9",
        "1e9", "1e-300", "5e-324", "-1e99", "1e149", "1e308", "null", "9007199254740993"};
    const char *number = NUMBERS[seed / 8 % LENGTH_OF(NUMBERS)];
    size_t length = strlen(number);
    size_t first = size ? seed / 8 / LENGTH_OF(NUMBERS) % size : 0;
    while (first < size &&
           !(first > 0 && strchr(":,[", bytes[first - 1]) && in_number(bytes[first]))) {
        first++;
    }
    size_t end = first;
    while (end < size && in_number(bytes[end])) {
        end++;
    }
    if (seed % 8 || first == size || size + length > most) {
        return LLVMFuzzerMutate(bytes, size, most);
    }
    memmove(bytes + first + length, bytes + end, size - end);
    memcpy(bytes + first, number, length); // NOLINT(bugprone-not-null-terminated-result)
    return size + length - (end - first);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    int file = memfd_create("trace", 0);
    if (write(file, bytes, size) != (ssize_t)size) {
        abort();
    }
    char *path = format_text("/proc/self/fd/%d", file);
    FILE *nowhere = required(fopen("/dev/null", "w"));
    Playback playback;
    Error error;
    if (playback_open(&playback, path, &error) && playback.scenario.setup.count <= FUZZ_ROBOTS) {
        use_trace(&playback, (Use)(size % USES), nowhere);
    }
    playback_close(&playback);
    fclose(nowhere);
    free(path);
    close(file);
    return 0;
}
