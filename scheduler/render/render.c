#include "scheduler/render/render.h"

#include "common/memory.h"
#include "scheduler/output/output.h"
#include "scheduler/render/figure.h"
#include "scheduler/render/sweep_plot.h"

#include <string.h>

// It has either `write`, for a figure, or `render`.
typedef struct {
    const char *extension;
    CanvasWriter *write;
    bool needs_cairo;
    Renderer *render;
} Format;

static const Format FORMATS[] = {
    {.extension = ".svg", .write = canvas_write_svg},
    {.extension = ".pdf", .write = canvas_write_pdf, .needs_cairo = true},
    {.extension = ".png", .write = canvas_write_png, .needs_cairo = true},
    {.extension = ".html", .render = render_html},
    {.extension = ".htm", .render = render_html},
    {.extension = ".csv", .render = render_csv}};

static const Format *format_of(const char *path) {
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < LENGTH_OF(FORMATS); i++) {
        if (strcasecmp(extension, FORMATS[i].extension) == 0) {
            return &FORMATS[i];
        }
    }
    return NULL;
}

static const Format *usable_format(const char *path, bool figure_only, Error *error) {
    const Format *format = format_of(path);
    if (!format || (figure_only && !format->write)) {
        error_format(error, STATUS_BAD_INPUT, "%s: the name must end in %s", path,
                     figure_only ? ".svg, .pdf or .png" : ".svg, .pdf, .png, .html or .csv");
        return NULL;
    }
    bool ok = !format->needs_cairo || canvas_has_cairo(error) || error_within(error, "%s", path);
    return ok ? format : NULL;
}

bool render_check(const char *path, Error *error) {
    return usable_format(path, false, error) && output_check(path, error);
}

bool render_is_figure(const char *path) {
    const Format *format = format_of(path);
    return format && format->write;
}

static bool write_trace(const Format *format, Playback *playback, const RenderOptions *options,
                        FILE *file, Error *error) {
    if (format->render) {
        return format->render(playback, options, file, error);
    }
    Canvas canvas;
    bool ok = figure_draw(playback, &options->rounds, &options->style, &canvas, error) &&
              format->write(&canvas, file, error);
    canvas_free(&canvas);
    return ok;
}

bool render_trace(const char *trace, const char *path, const RenderOptions *options, Error *error) {
    const Format *format = usable_format(path, false, error);
    Playback playback = {0};
    Output output = {0};
    bool moves = format && format->write == canvas_write_svg;
    bool ok = format &&
              (moves || format->render || !options->style.animated ||
               bad_input(error, "%s: --animate needs an .svg", path)) &&
              playback_open(&playback, trace, error) && output_open(&output, path, error) &&
              write_trace(format, &playback, options, output.file, error) &&
              output_commit(&output, error);
    output_abandon(&output);
    playback_close(&playback);
    return ok;
}

bool render_sweep_check(const Totals *totals, const char *path, const Style *style, Error *error) {
    Canvas canvas = {0};
    bool ok = usable_format(path, true, error) && output_check(path, error) &&
              sweep_plot_draw(totals, style, &canvas, error);
    canvas_free(&canvas);
    return ok;
}

bool render_sweep(const Totals *totals, const char *path, const Style *style, Error *error) {
    const Format *format = usable_format(path, true, error);
    Canvas canvas = {0};
    Output output = {0};
    bool ok = format && sweep_plot_draw(totals, style, &canvas, error) &&
              output_open(&output, path, error) && format->write(&canvas, output.file, error) &&
              output_commit(&output, error);
    output_abandon(&output);
    canvas_free(&canvas);
    return ok;
}
