#include "scheduler/render/render.h"

#include "common/memory.h"
#include "scheduler/output/output.h"

#include <string.h>

static const struct {
    const char *extension;
    Renderer *render;
} FORMATS[] = {
    {".svg", render_svg}, {".html", render_html}, {".htm", render_html}, {".csv", render_csv}};

static Renderer *renderer_for(const char *path, Error *error) {
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < LENGTH_OF(FORMATS); i++) {
        if (strcasecmp(extension, FORMATS[i].extension) == 0) {
            return FORMATS[i].render;
        }
    }
    error_format(error, STATUS_BAD_INPUT, "%s: the name must end in .svg, .html or .csv", path);
    return NULL;
}

bool render_check(const char *path, Error *error) {
    return renderer_for(path, error) && output_check(path, error);
}

bool render_trace(const char *trace, const char *path, const RenderOptions *options, Error *error) {
    Renderer *render = renderer_for(path, error);
    Playback playback = {0};
    Output output = {0};
    bool ok = render && playback_open(&playback, trace, error) &&
              output_open(&output, path, error) && render(&playback, options, output.file, error) &&
              output_commit(&output, error);
    output_abandon(&output);
    playback_close(&playback);
    return ok;
}
