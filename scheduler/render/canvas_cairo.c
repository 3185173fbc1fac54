// A canvas as PDF or PNG.
#include "scheduler/render/canvas.h"
#include "scheduler/render/lettering.h"
#include "scheduler/render/shared_library.h"

#include <cairo-pdf.h>

// clang-format off
#define EACH_FUNCTION(X)                                                                           \
    X(arc) X(clip) X(close_path) X(create) X(curve_to) X(debug_reset_static_data) X(destroy)       \
    X(fill_preserve) X(font_options_create) X(font_options_destroy)                                \
    X(font_options_set_antialias) X(font_options_set_hint_metrics) X(font_options_set_hint_style)  \
    X(image_surface_create) X(line_to) X(move_to) X(new_path) X(new_sub_path) X(paint)             \
    X(pdf_surface_create_for_stream) X(pdf_surface_set_metadata) X(rectangle) X(restore)           \
    X(rotate) X(save) X(scale) X(select_font_face) X(set_dash) X(set_font_options)                 \
    X(set_font_size) X(set_line_cap) X(set_line_join) X(set_line_width) X(set_source_rgba)         \
    X(show_text) X(status) X(status_to_string) X(stroke_preserve) X(surface_destroy)               \
    X(surface_finish) X(surface_status) X(surface_write_to_png_stream) X(text_extents)             \
    X(translate)
// clang-format on
#define POINTER(name) __typeof__(cairo_##name) *(name);
#define SYMBOL(name) "cairo_" #name,

typedef struct {
    EACH_FUNCTION(POINTER)
} CairoLibrary;

static const char CAIRO_FILE[] = "libcairo.so.2";

static bool load(CairoLibrary *cairo, Error *error) {
    const char *failure =
        shared_library_load(CAIRO_FILE, (const char *[]){EACH_FUNCTION(SYMBOL) NULL}, cairo);
    return !failure ||
           bad_input(error,
                     "PDF and PNG need Cairo, from the package libcairo2; SVG needs nothing (%s)",
                     failure);
}

bool canvas_has_cairo(Error *error) { return load(&(CairoLibrary){0}, error); }

static const double PDF_SCALE = 72.0 / 96;
// 300 dots an inch at the width of a page, and less only where Cairo or memory would give out.
static const double PNG_SCALE = 3, MOST_PNG_SIDE = 32000, MOST_PNG_PIXELS = 6e7;
// Cairo's time grows faster than a path does.
enum { MOST_PIECES = 256 };

typedef struct {
    const CairoLibrary *cairo;
    cairo_t *context;
    Pen pen;
    Point at;
    size_t pieces; // in the path that waits to be painted
} Painter;

static void set_colour(const Painter *self, Colour colour) {
    self->cairo->set_source_rgba(self->context, (colour >> 16 & 0xff) / 255.0,
                                 (colour >> 8 & 0xff) / 255.0, (colour & 0xff) / 255.0,
                                 (colour >> 24) / 255.0);
}

static void paint_path(Painter *self) {
    const Pen *pen = &self->pen;
    if (self->pieces && pen->fill) {
        set_colour(self, pen->fill);
        self->cairo->fill_preserve(self->context);
    }
    if (self->pieces && pen->stroke) {
        set_colour(self, pen->stroke);
        self->cairo->set_line_width(self->context, pen->width);
        self->cairo->set_dash(self->context, (double[]){pen->dash, pen->gap}, pen->gap > 0 ? 2 : 0,
                              0);
        self->cairo->stroke_preserve(self->context);
    }
    self->cairo->new_path(self->context);
    self->pieces = 0;
}

// A font that is wider than Helvetica is squeezed into the room that was left for that.
static void paint_text(const Painter *self, const Ink *ink) {
    const CairoLibrary *cairo = self->cairo;
    const Font *font = &ink->font;
    cairo_text_extents_t extents;
    cairo->save(self->context);
    cairo->select_font_face(self->context, "Helvetica", CAIRO_FONT_SLANT_NORMAL,
                            font->bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo->set_font_size(self->context, font->size);
    cairo->text_extents(self->context, ink->text, &extents);
    double room = 1.04 * lettering_width(ink->text, font->size, font->bold);
    cairo->translate(self->context, ink->at.x, ink->at.y);
    cairo->rotate(self->context, font->upward ? -TAU / 4 : 0);
    cairo->scale(self->context, extents.x_advance > room ? room / extents.x_advance : 1, 1);
    cairo->move_to(self->context, -extents.x_advance * (int)font->alignment / 2, 0);
    set_colour(self, font->colour);
    cairo->show_text(self->context, ink->text);
    cairo->restore(self->context);
    cairo->new_path(self->context);
}

static void enter(const Painter *self, const Ink *ink) {
    self->cairo->save(self->context);
    self->cairo->translate(self->context, ink->at.x, ink->at.y);
    if (ink->via.x > 0) {
        self->cairo->rectangle(self->context, 0, 0, ink->via.x, ink->via.y);
        self->cairo->clip(self->context);
    }
}

static void paint_ink(Painter *self, const Ink *ink) {
    const CairoLibrary *cairo = self->cairo;
    Point at = ink->at;
    bool continues = ink->kind >= INK_LINE && ink->kind <= INK_CLOSE;
    if (!continues && (ink->kind != INK_MOVE || self->pieces >= MOST_PIECES)) {
        paint_path(self);
    }
    switch (ink->kind) {
    case INK_ENTER:
        enter(self, ink);
        break;
    case INK_SHOW: // only SVG is animated
    case INK_REVEAL:
    case INK_SLIDE:
        break;
    case INK_LEAVE:
        cairo->restore(self->context);
        break;
    case INK_PEN:
        self->pen = ink->pen;
        break;
    case INK_MOVE:
        cairo->move_to(self->context, at.x, at.y);
        self->pieces++;
        break;
    case INK_LINE:
        cairo->line_to(self->context, at.x, at.y);
        break;
    case INK_CURVE: {
        Point first = point_between(self->at, ink->via, 2.0 / 3);
        Point second = point_between(at, ink->via, 2.0 / 3);
        cairo->curve_to(self->context, first.x, first.y, second.x, second.y, at.x, at.y);
        break;
    }
    case INK_CLOSE:
        cairo->close_path(self->context);
        break;
    case INK_DISC:
        cairo->new_sub_path(self->context);
        cairo->arc(self->context, at.x, at.y, ink->via.x, 0, TAU);
        cairo->close_path(self->context);
        self->pieces++;
        break;
    case INK_TEXT:
        paint_text(self, ink);
        break;
    }
    self->at = at;
}

// Unhinted, so that text has the same shape at every scale and on every desktop.
static void set_font_options(const Painter *self) {
    cairo_font_options_t *options = self->cairo->font_options_create();
    self->cairo->font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    self->cairo->font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    self->cairo->font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    self->cairo->set_font_options(self->context, options);
    self->cairo->font_options_destroy(options);
}

static cairo_status_t paint(const CairoLibrary *cairo, const Canvas *canvas,
                            cairo_surface_t *surface, double scale) {
    Painter self = {.cairo = cairo, .context = cairo->create(surface)};
    cairo->scale(self.context, scale, scale);
    cairo->set_line_cap(self.context, CAIRO_LINE_CAP_ROUND);
    cairo->set_line_join(self.context, CAIRO_LINE_JOIN_ROUND);
    set_font_options(&self);
    set_colour(&self, canvas->paper);
    cairo->paint(self.context);
    for (size_t i = 0; i < canvas->count; i++) {
        paint_ink(&self, &canvas->inks[i]);
    }
    paint_path(&self);
    cairo_status_t status = cairo->status(self.context);
    cairo->destroy(self.context);
    return status;
}

// Whoever closes the file learns of a failed write, and knows the file's name.
static cairo_status_t write_bytes(void *file, const unsigned char *bytes, unsigned count) {
    fwrite(bytes, 1, count, file);
    return CAIRO_STATUS_SUCCESS;
}

static bool finish(const CairoLibrary *cairo, cairo_surface_t *surface, cairo_status_t status,
                   Error *error) {
    cairo->surface_finish(surface);
    status = status ? status : cairo->surface_status(surface);
    cairo->surface_destroy(surface);
    // Frees the caches of fonts: Cairo's own, and Fontconfig's if Cairo uses that.
    void (*forget_fonts)(void) = NULL;
    cairo->debug_reset_static_data();
    if (!shared_library_load(CAIRO_FILE, (const char *[]){"FcFini", NULL}, &forget_fonts)) {
        forget_fonts();
    }
    return !status || broken(error, "Cairo could not draw it: %s", cairo->status_to_string(status));
}

bool canvas_write_pdf(const Canvas *canvas, FILE *file, Error *error) {
    CairoLibrary cairo;
    if (!load(&cairo, error)) {
        return false;
    }
    Point size = point_scale(canvas->size, PDF_SCALE);
    cairo_surface_t *surface =
        cairo.pdf_surface_create_for_stream(write_bytes, file, size.x, size.y);
    cairo.pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, canvas->title);
    // With no date, the same trace gives the same bytes.
    cairo.pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_CREATE_DATE, "");
    return finish(&cairo, surface, paint(&cairo, canvas, surface, PDF_SCALE), error);
}

bool canvas_write_png(const Canvas *canvas, FILE *file, Error *error) {
    CairoLibrary cairo;
    if (!load(&cairo, error)) {
        return false;
    }
    Point size = canvas->size;
    double scale = lesser(PNG_SCALE, lesser(MOST_PNG_SIDE / greater(size.x, size.y),
                                            sqrt(MOST_PNG_PIXELS / (size.x * size.y))));
    cairo_surface_t *surface = cairo.image_surface_create(
        CAIRO_FORMAT_RGB24, (int)ceil(size.x * scale), (int)ceil(size.y * scale));
    cairo_status_t status = paint(&cairo, canvas, surface, scale);
    status = status ? status : cairo.surface_write_to_png_stream(surface, write_bytes, file);
    return finish(&cairo, surface, status, error);
}
