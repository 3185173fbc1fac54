// Any bytes as a trace, read through and drawn in each format.
#include "common/memory.h"
#include "scheduler/render/render.h"
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static Renderer *const RENDERERS[] = {render_svg, render_html, render_csv};
    int file = memfd_create("trace", 0);
    if (write(file, bytes, size) != (ssize_t)size) {
        abort();
    }
    char *path = format_text("/proc/self/fd/%d", file);
    FILE *nowhere = required(fopen("/dev/null", "w"));
    Playback playback;
    Error error;
    if (playback_open(&playback, path, &error) && playback.scenario.setup.count <= FUZZ_ROBOTS) {
        RENDERERS[size % LENGTH_OF(RENDERERS)](
            &playback, &(RenderOptions){.rounds = {&(RoundRange){1, FUZZ_ROUNDS}, 1}}, nowhere,
            &error);
    }
    playback_close(&playback);
    fclose(nowhere);
    free(path);
    close(file);
    return 0;
}
