// Any bytes as a trace, which is replayed or drawn.
#include "common/memory.h"
#include "scheduler/render/figure.h"
#include "scheduler/render/render.h"
#include "scheduler/trace/replay.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

typedef enum { USE_REPLAY, USE_PANELS, USE_CHOSEN, USE_PATHS, USE_PLAYER, USE_TABLE, USES } Use;

static void use_trace(Playback *playback, Use use, FILE *file) {
    RenderOptions options = {{&(RoundRange){2, 2}, use == USE_CHOSEN, .end = use == USE_CHOSEN},
                             {.trajectories = use == USE_PATHS, .same_scale = use == USE_CHOSEN}};
    Error error;
    if (use == USE_REPLAY) {
        Replay replay;
        replay_trace(playback, NULL, false, &replay, &error);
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
