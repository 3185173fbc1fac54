// Cairo, loaded when a picture needs it. Linked in, it and its 16 libraries would add 4 ms to every
// start of the scheduler.
#pragma once

#include "common/error.h"

#include <cairo-pdf.h>

// Each is cairo_NAME.
// clang-format off
#define CAIRO_FUNCTIONS(X)                                                                         \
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

typedef struct {
#define DECLARE(name) __typeof__(cairo_##name) *(name);
    CAIRO_FUNCTIONS(DECLARE)
#undef DECLARE
    void (*forget_fonts)(void); // Fontconfig's, or NULL
} CairoLibrary;

// May be called again and again. The library stays loaded.
bool cairo_library_load(CairoLibrary *library, Error *error);

// Frees the caches of fonts. Everything made with the library must have been destroyed.
void cairo_library_tidy(const CairoLibrary *library);
