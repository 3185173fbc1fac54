#include "scheduler/render/page.h"

#include "common/memory.h"
#include "scheduler/render/lettering.h"

#include <string.h>

// The hues are Okabe and Ito's, which colour-blind readers tell apart. Nothing rests on hue alone.
static const Theme LIGHT = {
    .paper = 0xffffffff,
    .ink = 0xff1a1a1a,
    .quiet = 0xff595959,
    .faint = 0xffb8b8b8,
    .move = 0xff005a8e,
    .fault = 0xffc44e00,
    .target = 0xff00875f,
    .loop = 0xff7b3294,
    .hues = {0xff0072b2, 0xffe69f00, 0xff009e73, 0xffcc79a7, 0xff56b4e9, 0xffd55e00, 0xff595959}};

static const Theme DARK = {
    .paper = 0xff14171c,
    .ink = 0xffeceff4,
    .quiet = 0xffaab2bf,
    .faint = 0xff565e6b,
    .move = 0xff8fcdf5,
    .fault = 0xffff9552,
    .target = 0xff3ecfa0,
    .loop = 0xffcf9bff,
    .hues = {0xff4aa8e8, 0xfff2b632, 0xff3ecfa0, 0xffe595c1, 0xffa8dcfa, 0xffff9552, 0xffaab2bf}};

enum { MOST_LINES = 8, LEGEND_SIZE = 11, LEGEND_LINE = 18 };

Page page_open(double width, ThemeChoice theme, const char *title) {
    Page page = {
        .theme = theme == THEME_DARK ? &DARK : &LIGHT, .left = PAGE_GAP, .width = width, .y = 8};
    page.canvas.paper = page.theme->paper;
    page.canvas.day = LIGHT.all;
    page.canvas.night = DARK.all;
    page.canvas.swaps = theme == THEME_AUTO ? LENGTH_OF(LIGHT.all) : 0;
    canvas_entitle(&page.canvas, title);
    return page;
}

Canvas page_close(Page *self) {
    Canvas canvas = self->canvas;
    canvas.size = (Point){self->width + 2 * self->left, ceil(self->y) + 8};
    *self = (Page){0};
    return canvas;
}

size_t wrap_text(Canvas *canvas, Point at, Font font, const char *text, double width, size_t most) {
    size_t lines = 0;
    for (; *text && lines < most; lines++) {
        size_t length = lettering_fit(text, font.size, font.bold, width);
        bool cut = text[length] && lines + 1 == most;
        length = cut ? lettering_fit(text, font.size, font.bold, width - font.size) : length;
        char *line = format_text("%.*s%s", (int)length, text, cut ? "\u2026" : "");
        double y = at.y + font.size + (double)lines * line_height(font.size);
        canvas_text(canvas, (Point){at.x, y}, font, line);
        free(line);
        text += length + strspn(text + length, " ");
    }
    return lines;
}

void page_paragraph(Page *self, const char *text, Font font) {
    size_t lines =
        wrap_text(&self->canvas, (Point){self->left, self->y}, font, text, self->width, MOST_LINES);
    self->y += lines ? (double)lines * line_height(font.size) + 2 : 0;
}

void page_heading(Page *self, const char *text) {
    page_paragraph(self, text, (Font){.size = 15, .colour = self->theme->ink, .bold = true});
}

void page_note(Page *self, const char *text) {
    page_paragraph(self, text, font_of(11, self->theme->quiet, ALIGN_LEFT));
}

Point page_legend_entry(Page *self, const char *label, double sample_width) {
    double width = sample_width + 5 + lettering_width(label, LEGEND_SIZE, false);
    if (self->x == 0 || self->x + width > self->left + self->width) {
        self->x = self->left;
        self->y += LEGEND_LINE;
    }
    Point sample = {self->x + sample_width / 2, self->y - LEGEND_LINE / 2.0};
    canvas_text(&self->canvas, (Point){self->x + sample_width + 5, sample.y + 4},
                font_of(LEGEND_SIZE, self->theme->ink, ALIGN_LEFT), label);
    self->x += width + 14;
    return sample;
}

void page_end_legend(Page *self) {
    self->y += self->x > 0 ? 3 : 0;
    self->x = 0;
}

Colour page_tint(const Page *self, Colour colour, double share) {
    Colour mixed = 0xff000000;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        double part =
            share * (colour >> shift & 0xff) + (1 - share) * (self->theme->paper >> shift & 0xff);
        mixed |= (Colour)lround(part) << shift;
    }
    return mixed;
}
