#include "scheduler/render/sweep_plot.h"

#include "common/memory.h"
#include "scheduler/render/chart.h"
#include "scheduler/render/series.h"
#include "scheduler/render/signs.h"

#include <string.h>

enum { PLOT_WIDTH = 744, CHART_HEIGHT = 240, MOST_FAMILIES = 12, MOST_MARKERS = 40 };

typedef enum { MEASURE_FORMED, MEASURE_ROUNDS, MEASURE_PASSED, MEASURE_EPOCHS, MEASURES } Measure;

static const char *const TITLES[MEASURES] = {"Runs that met the goal (%)", "Rounds to the goal",
                                             "Runs that passed (%)", "Epochs to the goal"};

// A marker and its bar. The value is NAN where there is nothing to show.
typedef struct {
    double value, low, high;
} Reading;

// With Wilson's 95% interval, which stays honest at 0% and 100%.
static Reading share(size_t part, size_t runs) {
    const double z = 1.959964;
    double n = (double)runs;
    double p = lesser(1, (double)part / n);
    double middle = (p + z * z / (2 * n)) / (1 + z * z / n);
    double half = z * sqrt(p * (1 - p) / n + z * z / (4 * n * n)) / (1 + z * z / n);
    return (Reading){runs ? 100 * p : NAN, 100 * (middle - half), 100 * (middle + half)};
}

// The oldest results have no total, but where no run reached the open bin, the bins give it.
static double mean_rounds(const Tally *tally) {
    if (tally->rounds > 0 || tally->most_rounds == 0) {
        return tally_mean(tally, tally->rounds);
    }
    double total = 0;
    for (size_t i = 0; i < ROUND_BINS; i++) {
        total += (double)i * (double)tally->by_rounds[i];
    }
    return tally->most_rounds < ROUND_BINS ? total / (double)tally->formed : NAN;
}

static Reading reading_of(const Tally *tally, Measure measure) {
    if (measure == MEASURE_FORMED || measure == MEASURE_PASSED) {
        return share(measure == MEASURE_FORMED ? tally->formed : tally->runs - tally->failures,
                     tally->runs);
    }
    bool rounds = measure == MEASURE_ROUNDS;
    double mean = rounds ? mean_rounds(tally) : tally_mean(tally, tally->epochs);
    return (Reading){tally->formed ? mean : NAN, mean,
                     greater(mean, (double)(rounds ? tally->most_rounds : tally->most_epochs))};
}

// Passing differs from meeting the goal under --within or `expect`, and epochs from rounds under a
// schedule.
static bool is_worth_a_chart(const Totals *totals, Measure measure) {
    for (const Tally *cell = totals->cells; cell < totals->cells + totals->count; cell++) {
        if (measure == MEASURE_PASSED ? cell->failures != cell->not_formed
                                      : cell->epochs != cell->rounds) {
            return true;
        }
    }
    return measure < MEASURE_PASSED;
}

// Values that are spread by factors, such as 10, 100 and 1000, get a logarithmic axis.
static Scale x_scale(const SeriesSet *set) {
    Scale scale = {.title = set->key,
                   .low = INFINITY,
                   .high = -INFINITY,
                   .whole = true,
                   .names = (const char *const *)set->names};
    double sum = 0;
    for (size_t i = 0; i < set->datum_count; i++) {
        double x = set->data[i].x;
        scale.low = lesser(scale.low, x);
        scale.high = greater(scale.high, x);
        scale.whole = scale.whole && x == floor(x);
        sum += x;
    }
    scale.logarithmic = !set->names && scale.low > 0 && scale.high >= 50 * scale.low &&
                        sum / (double)set->datum_count < 0.4 * scale.high;
    return scale;
}

static Scale y_scale(const SeriesSet *set, Measure measure) {
    if (measure == MEASURE_FORMED || measure == MEASURE_PASSED) {
        return (Scale){.title = TITLES[measure], .low = 0, .high = 100};
    }
    Scale scale = {.title = TITLES[measure], .low = INFINITY, .high = 1};
    for (size_t i = 0; i < set->datum_count; i++) {
        Reading reading = reading_of(set->data[i].tally, measure);
        if (!isnan(reading.value)) {
            scale.low = lesser(scale.low, reading.low);
            scale.high = greater(scale.high, reading.high);
        }
    }
    scale.logarithmic = scale.low > 0 && scale.high > 50 * scale.low;
    scale.low = scale.logarithmic ? scale.low : 0;
    return scale;
}

static void take_line_pen(Page *page, size_t hue) {
    static const double DASHES[HUES][2] = {{0, 0}, {5, 3.5}, {0.1, 3}, {9, 4},
                                           {2, 4}, {13, 3},  {3, 7}};
    canvas_pen(&page->canvas, "line",
               (Pen){.stroke = page->theme->hues[hue],
                     .width = 1.4,
                     .dash = DASHES[hue][0],
                     .gap = DASHES[hue][1]});
}

static void draw_marker(Page *page, size_t hue, Point at, double radius) {
    canvas_pen(
        &page->canvas, "marker",
        (Pen){.fill = page->theme->hues[hue], .stroke = page->theme->ink, .width = radius / 7});
    draw_shape(&page->canvas, hue, at, radius);
}

typedef struct {
    const Datum *data;
    size_t count;
    size_t hue;
    double shift; // sideways, so that equal series do not hide each other
} Series;

static Point point_of(const Chart *chart, const Series *series, size_t index, double y) {
    return point_add(chart_point(chart, series->data[index].x, y), (Point){series->shift, 0});
}

static void draw_series(Page *page, const Chart *chart, const Series *series, Measure measure) {
    Canvas *canvas = &page->canvas;
    bool few = series->count <= MOST_MARKERS;
    bool joined = false;
    canvas_enter(canvas, "series", (Point){0, 0}, (Point){0, 0});
    for (size_t i = 0; i < series->count && !chart->x.names; i++) {
        double value = reading_of(series->data[i].tally, measure).value;
        if (!isnan(value)) {
            take_line_pen(page, series->hue);
            (joined ? canvas_line : canvas_move)(canvas, point_of(chart, series, i, value));
        }
        joined = !isnan(value);
    }
    for (size_t i = 0; i < series->count; i++) {
        Reading reading = reading_of(series->data[i].tally, measure);
        if (isnan(reading.value)) {
            continue;
        }
        Point ends[] = {point_of(chart, series, i, reading.low),
                        point_of(chart, series, i, reading.high)};
        canvas_pen(canvas, "bar", line_pen(page->theme->hues[series->hue], few ? 0.9 : 0.4));
        canvas_segment(canvas, ends[0], ends[1]);
        for (size_t k = 0; few && k < 2; k++) {
            canvas_segment(canvas, point_add(ends[k], (Point){-2.5, 0}),
                           point_add(ends[k], (Point){2.5, 0}));
        }
        draw_marker(page, series->hue, point_of(chart, series, i, reading.value), few ? 3 : 1.4);
    }
    canvas_leave(canvas);
}

static void draw_chart(Page *page, const SeriesSet *set, size_t first, size_t count,
                       Measure measure, Box room) {
    canvas_enter(&page->canvas, "chart", (Point){0, 0}, (Point){0, 0});
    Chart chart = chart_open(page, room, x_scale(set), y_scale(set, measure));
    double apart =
        set->names ? lesser(9, (room.high.x - room.low.x - 100) / (double)(set->name_count * count))
                   : 3.5;
    for (size_t i = 0; i < set->datum_count;) {
        size_t number = set->data[i].series;
        Series series = {set->data + i, 0, number - first,
                         apart * ((double)(number - first) - (double)(count - 1) / 2)};
        for (; i < set->datum_count && set->data[i].series == number; i++) {
            series.count++;
        }
        if (number >= first && number < first + count) {
            draw_series(page, &chart, &series, measure);
        }
    }
    canvas_leave(&page->canvas);
}

static void draw_family(Page *page, const Totals *totals, const SeriesSet *set, size_t first) {
    size_t count = set->count - first < set->per_chart ? set->count - first : set->per_chart;
    Measure measures[MEASURES];
    size_t charts = 0;
    for (Measure measure = 0; measure < MEASURES; measure++) {
        measures[charts] = measure;
        charts += is_worth_a_chart(totals, measure);
    }
    size_t across = charts == 3 && set->name_count <= 3 ? 3 : 2;
    double step = (double)(PLOT_WIDTH + PAGE_GAP) / (double)across;
    for (size_t i = 0; i < charts; i++) {
        page->y += i % across ? 0 : CHART_HEIGHT;
        double left = page->left + (double)(i % across) * step;
        Box room = {{left, page->y - CHART_HEIGHT}, {left + step - PAGE_GAP, page->y}};
        draw_chart(page, set, first, count, measures[i], room);
    }
    for (size_t i = 0; i < count && set->count > 1; i++) {
        Point at = page_legend_entry(page, set->labels[first + i], set->names ? 10 : 34);
        if (!set->names) {
            take_line_pen(page, i);
            canvas_segment(&page->canvas, (Point){at.x - 17, at.y}, (Point){at.x + 17, at.y});
        }
        draw_marker(page, i, at, 3);
    }
    page_end_legend(page);
    page->y += 4;
}

static void write_heading(Page *page, const Totals *totals, const SeriesSet *set) {
    Tally sum = totals_sum(totals);
    char *text = sum.failures == sum.not_formed
                     ? format_text("%zu of %zu runs met the goal", sum.formed, sum.runs)
                     : format_text("%zu of %zu runs met the goal, and %zu passed", sum.formed,
                                   sum.runs, sum.runs - sum.failures);
    page_heading(page, text);
    page_note(page, set->fixed);
    page->y += 4;
    free(text);
}

static void write_notes(Page *page, const Totals *totals, const SeriesSet *set, size_t shown,
                        bool bare) {
    size_t unsolvable = totals_sum(totals).unsolvable;
    char text[200];
    snprintf(text, sizeof text,
             "Shares have 95%% Wilson intervals. Times are means over the runs that met the goal, "
             "with a bar up to the longest.%s",
             set->count > 1 ? " Series are set slightly apart." : "");
    page_note(page, bare ? "" : text);
    snprintf(text, sizeof text, "In %zu runs no algorithm could have met the goal.", unsolvable);
    page_note(page, unsolvable ? text : "");
    snprintf(text, sizeof text, "This is shard %zu of %zu.", totals->shard, totals->shards);
    page_note(page, totals->shard == 0   ? "The sweep was cut short."
                    : totals->shards > 1 ? text
                                         : "");
    snprintf(text, sizeof text, "Only the first %zu of %zu series are drawn.", shown, set->count);
    page_note(page, shown < set->count ? text : "");
}

bool sweep_plot_draw(const Totals *totals, const Style *style, Canvas *canvas, Error *error) {
    SeriesSet set;
    bool ok = series_sort(totals, style->against, HUES, &set, error);
    *canvas = (Canvas){0};
    if (ok) {
        Page page = page_open(PLOT_WIDTH, style->dark, "The results of a sweep");
        if (!style->bare) {
            write_heading(&page, totals, &set);
        }
        size_t shown = 0;
        for (; shown < set.count && shown < MOST_FAMILIES * set.per_chart; shown += set.per_chart) {
            draw_family(&page, totals, &set, shown);
        }
        write_notes(&page, totals, &set, shown, style->bare);
        *canvas = page_close(&page);
    }
    series_free(&set);
    return ok;
}
