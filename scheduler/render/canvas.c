#include "scheduler/render/canvas.h"

#include "common/memory.h"
#include "scheduler/render/lettering.h"

static void add(Canvas *self, Ink ink) {
    self->inks = grow(self->inks, self->count, sizeof ink);
    self->inks[self->count++] = ink;
}

void canvas_entitle(Canvas *self, const char *title) {
    free(self->title);
    self->title = lettering_clean(title);
}

void canvas_enter(Canvas *self, const char *name, Point at, Point clip) {
    self->pen_at = 0;
    add(self, (Ink){.kind = INK_ENTER, .at = at, .via = clip, .name = name});
}

void canvas_enter_cued(Canvas *self, InkKind kind, Point way, double from, double to) {
    self->pen_at = 0;
    self->seconds = greater(self->seconds, to);
    add(self, (Ink){.kind = kind, .at = way, .via = {from, to}});
}

void canvas_leave(Canvas *self) {
    self->pen_at = 0;
    add(self, (Ink){.kind = INK_LEAVE});
}

void canvas_text(Canvas *self, Point at, Font font, const char *text) {
    if (text[0]) {
        self->pen_at = 0;
        add(self, (Ink){.kind = INK_TEXT, .at = at, .font = font, .text = lettering_clean(text)});
    }
}

static bool pen_equal(const Pen *a, const Pen *b) {
    return a->fill == b->fill && a->stroke == b->stroke && a->width == b->width &&
           a->dash == b->dash && a->gap == b->gap;
}

void canvas_pen(Canvas *self, const char *name, Pen pen) {
    const Ink *held = self->pen_at ? &self->inks[self->pen_at - 1] : NULL;
    if (held && held->name == name && pen_equal(&held->pen, &pen)) {
        return;
    }
    self->count -= held && self->pen_at == self->count; // it drew nothing
    add(self, (Ink){.kind = INK_PEN, .pen = pen, .name = name});
    self->pen_at = self->count;
}

void canvas_move(Canvas *self, Point to) { add(self, (Ink){.kind = INK_MOVE, .at = to}); }

void canvas_line(Canvas *self, Point to) { add(self, (Ink){.kind = INK_LINE, .at = to}); }

void canvas_curve(Canvas *self, Point control, Point to) {
    add(self, (Ink){.kind = INK_CURVE, .at = to, .via = control});
}

void canvas_segment(Canvas *self, Point from, Point to) {
    canvas_move(self, from);
    canvas_line(self, to);
}

void canvas_polygon(Canvas *self, const Point *corners, size_t count) {
    canvas_move(self, corners[0]);
    for (size_t i = 1; i < count; i++) {
        canvas_line(self, corners[i]);
    }
    add(self, (Ink){.kind = INK_CLOSE});
}

void canvas_box(Canvas *self, Box box) {
    canvas_polygon(
        self, (Point[]){box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}}, 4);
}

void canvas_disc(Canvas *self, Point centre, double radius) {
    add(self, (Ink){.kind = INK_DISC, .at = centre, .via = {radius, 0}});
}

void canvas_free(Canvas *self) {
    for (size_t i = 0; i < self->count; i++) {
        free(self->inks[i].text);
    }
    free(self->inks);
    free(self->title);
    *self = (Canvas){0};
}
