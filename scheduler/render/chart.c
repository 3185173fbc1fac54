#include "scheduler/render/chart.h"

#include "scheduler/render/lettering.h"

enum { MOST_TICKS = 32 };
static const double TICK_SIZE = 11, INSET = 10;

typedef struct {
    double values[MOST_TICKS];
    size_t count;
} Ticks;

// 1, 2 or 5 times a power of ten, for at most about six ticks.
static double step_of(const Scale *scale) {
    double least = (scale->high - scale->low) / 6;
    if (scale->names) {
        return floor((scale->high + 1) / MOST_TICKS) + 1;
    }
    double power = pow(10, floor(log10(least)));
    double step = power * (least <= power       ? 1
                           : least <= 2 * power ? 2
                           : least <= 5 * power ? 5
                                                : 10);
    return scale->whole ? greater(1, step) : step;
}

static Ticks ticks_of(const Scale *scale) {
    Ticks ticks = {.count = 0};
    double low = scale->logarithmic ? log10(scale->low) : scale->low;
    double high = scale->logarithmic ? log10(scale->high) : scale->high;
    double step = scale->logarithmic ? ceil((high - low) / 6) : step_of(scale);
    double first = ceil(low / step - 1e-9);
    for (; ticks.count < MOST_TICKS; ticks.count++) {
        double value = (first + (double)ticks.count) * step + 0.0;
        if (!(value <= high + 1e-9 * step)) {
            break;
        }
        ticks.values[ticks.count] = scale->logarithmic ? pow(10, value) : value;
    }
    return ticks;
}

static double share_of(const Scale *scale, double value) {
    if (scale->names) {
        return (value + 0.5) / (scale->high + 1);
    }
    return scale->logarithmic ? log(value / scale->low) / log(scale->high / scale->low)
                              : (value - scale->low) / (scale->high - scale->low);
}

Point chart_point(const Chart *self, double x, double y) {
    const Box *box = &self->box;
    return (Point){box->low.x + share_of(&self->x, x) * (box->high.x - box->low.x),
                   box->high.y - share_of(&self->y, y) * (box->high.y - box->low.y)};
}

static void draw_y_axis(Page *page, const Chart *self, Box frame, double left) {
    Canvas *canvas = &page->canvas;
    Ticks ticks = ticks_of(&self->y);
    for (size_t i = 0; i < ticks.count; i++) {
        double y = chart_point(self, self->x.low, ticks.values[i]).y;
        char text[32];
        snprintf(text, sizeof text, "%g", ticks.values[i]);
        canvas_pen(canvas, NULL, line_pen(page_tint(page, page->theme->faint, 0.45), 0.8));
        canvas_segment(canvas, (Point){frame.low.x, y}, (Point){frame.high.x, y});
        canvas_text(canvas, (Point){frame.low.x - 5, y + 4},
                    font_of(TICK_SIZE, page->theme->ink, ALIGN_RIGHT), text);
    }
    canvas_text(
        canvas, (Point){left + 10, (frame.low.y + frame.high.y) / 2},
        (Font){.size = 12, .colour = page->theme->ink, .alignment = ALIGN_MIDDLE, .upward = true},
        self->y.title);
}

// A name that would run into the one before it goes on a second line.
static void draw_x_axis(Page *page, const Chart *self, Box frame) {
    Canvas *canvas = &page->canvas;
    Ticks ticks = ticks_of(&self->x);
    double taken = -INFINITY;
    double lowest = 0;
    for (size_t i = 0; i < ticks.count; i++) {
        Point at = {chart_point(self, ticks.values[i], self->y.low).x, frame.high.y};
        char number[32];
        snprintf(number, sizeof number, "%g", ticks.values[i]);
        const char *text = self->x.names ? self->x.names[(size_t)ticks.values[i]] : number;
        double half = lettering_width(text, TICK_SIZE, false) / 2;
        double drop = at.x - half < taken + 3 ? 11 : 0;
        taken = drop > 0 ? taken : at.x + half;
        lowest = greater(lowest, drop);
        canvas_pen(canvas, NULL, line_pen(page->theme->quiet, 0.8));
        canvas_segment(canvas, at, (Point){at.x, at.y + 3 + drop});
        canvas_text(canvas, (Point){at.x, at.y + 14 + drop},
                    font_of(TICK_SIZE, page->theme->ink, ALIGN_MIDDLE), text);
    }
    canvas_text(canvas, (Point){(frame.low.x + frame.high.x) / 2, frame.high.y + 30 + 0.8 * lowest},
                font_of(12, page->theme->ink, ALIGN_MIDDLE), self->x.title);
}

Chart chart_open(Page *page, Box room, Scale x, Scale y) {
    if (y.logarithmic) {
        y.low = pow(10, floor(log10(y.low)));
        y.high = pow(10, ceil(log10(y.high)));
    } else {
        double step = step_of(&y);
        y.high = step * ceil(y.high / step - 1e-9);
        y.low = step * floor(y.low / step + 1e-9);
    }
    char widest[32];
    snprintf(widest, sizeof widest, "%g",
             y.low < 0      ? lesser(y.low, -y.high)
             : y.high < 0.1 ? 0.75 * y.high
                            : greater(y.high, 100));
    Box frame = {{room.low.x + 24 + lettering_width(widest, TICK_SIZE, false), room.low.y + 4},
                 {room.high.x - 6, room.high.y - 42}};
    Point inset = {x.names ? 0 : 1.6 * INSET, INSET / 1.4};
    Chart chart = {{point_add(frame.low, inset), point_sub(frame.high, inset)}, x, y};
    draw_y_axis(page, &chart, frame, room.low.x);
    draw_x_axis(page, &chart, frame);
    canvas_pen(&page->canvas, NULL, line_pen(page->theme->quiet, 0.8));
    canvas_box(&page->canvas, frame);
    return chart;
}
