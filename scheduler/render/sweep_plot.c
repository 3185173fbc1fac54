#include "scheduler/render/sweep_plot.h"

#include "common/memory.h"
#include "scheduler/render/chart.h"
#include "scheduler/render/series.h"
#include "scheduler/render/signs.h"
#include "scheduler/sweep/readings.h"

#include <string.h>

enum { PLOT_WIDTH = 744, CHART_HEIGHT = 240, MOST_FAMILIES = 12, MOST_MARKERS = 40 };
static const double LARGEST_DRAWN = 1e150;

// What one chart shows.
typedef struct {
    const char *name, *title;
    bool is_share;
    bool has_longest; // its bars go up to that, in place of an interval
} Measure;

static Measure measure_named(const char *name, bool was_asked_for) {
    static const char *const TITLES[OWN_READINGS] = {
        "Runs that met the goal (%)", "Runs that passed (%)", "Rounds to the goal",
        "Epochs to the goal", "Travel, in extents of the start"};
    for (size_t i = 0; i < OWN_READINGS; i++) {
        if (strcmp(name, READING_NAMES[i]) == 0) {
            return (Measure){.name = READING_NAMES[i],
                             .title = TITLES[i],
                             .is_share = i <= READ_PASSED,
                             .has_longest = i > READ_PASSED && !was_asked_for};
        }
    }
    return (Measure){.name = name, .title = name};
}

// A marker and its bar. The value is NAN where there is nothing to show.
static Reading reading_of(const Tally *tally, Measure measure) {
    Reading reading = tally_reading(tally, measure.name);
    double value = fabs(reading.value) < LARGEST_DRAWN ? reading.value : NAN;
    if (measure.has_longest) {
        bool rounds = measure.name == READING_NAMES[READ_ROUNDS];
        return (Reading){
            value, value,
            greater(value, (double)(rounds ? tally->most_rounds : tally->most_epochs))};
    }
    return reading.high - reading.low < LARGEST_DRAWN ? (Reading){value, reading.low, reading.high}
                                                      : (Reading){value, value, value};
}

// Unless the user says: passing differs from meeting the goal under --within or `expect`, and
// epochs from rounds under a schedule.
static size_t choose_measures(const Totals *totals, const Style *style, Measure *measures) {
    for (size_t i = 0; i < style->measure_count; i++) {
        measures[i] = measure_named(style->measures[i], true);
    }
    if (style->measure_count) {
        return style->measure_count;
    }
    bool is_worth[OWN_READINGS] = {[READ_FORMED] = true, [READ_ROUNDS] = true};
    for (const Tally *cell = totals->cells; cell < totals->cells + totals->count; cell++) {
        is_worth[READ_PASSED] |= cell->failures != cell->not_formed;
        is_worth[READ_EPOCHS] |= cell->epochs != cell->rounds;
    }
    static const size_t ORDER[] = {READ_FORMED, READ_ROUNDS, READ_PASSED, READ_EPOCHS};
    size_t count = 0;
    for (size_t i = 0; i < LENGTH_OF(ORDER); i++) {
        measures[count] = measure_named(READING_NAMES[ORDER[i]], false);
        count += is_worth[ORDER[i]];
    }
    return count;
}

// Before the runs, it is not known what they will measure.
static bool check_measures(const Totals *totals, const Style *style, Error *error) {
    Tally sum = totals_sum(totals);
    for (size_t i = 0; sum.runs > 0 && i < style->measure_count; i++) {
        Draft known;
        FILE *file = draft_open(&known);
        bool found = false;
        for (size_t k = 0; reading_name(&sum, k); k++) {
            fprintf(file, "%s%s", k ? ", " : "", reading_name(&sum, k));
            found = found || strcmp(reading_name(&sum, k), style->measures[i]) == 0;
        }
        char *names = draft_close(&known);
        found = found || bad_input(error, "--measure: this sweep has %s, not '%s'", names,
                                   style->measures[i]);
        free(names);
        if (!found) {
            return false;
        }
    }
    return true;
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
    if (measure.is_share) {
        return (Scale){.title = measure.title, .low = 0, .high = 100};
    }
    Scale scale = {.title = measure.title, .low = INFINITY, .high = measure.has_longest};
    for (size_t i = 0; i < set->datum_count; i++) {
        Reading reading = reading_of(set->data[i].tally, measure);
        if (!isnan(reading.value)) {
            scale.low = lesser(scale.low, reading.low);
            scale.high = greater(scale.high, reading.high);
        }
    }
    scale.logarithmic = scale.low > 0 && scale.high > 50 * scale.low;
    scale.low = scale.logarithmic ? scale.low : lesser(scale.low, 0);
    scale.high = scale.high - scale.low > 1 / LARGEST_DRAWN ? scale.high : 1;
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

static void draw_family(Page *page, const Measure *measures, size_t charts, const SeriesSet *set,
                        size_t first) {
    size_t count = set->count - first < set->per_chart ? set->count - first : set->per_chart;
    size_t across = charts == 1 || (charts == 3 && set->name_count <= 3) ? charts : 2;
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
                        const Style *style) {
    size_t unsolvable = totals_sum(totals).unsolvable;
    char text[200];
    snprintf(
        text, sizeof text, "%s%s",
        style->measure_count
            ? "Bars are 95% confidence intervals. Rounds, epochs and travel are means over the "
              "runs that met the goal."
            : "Shares have 95% Wilson intervals. Times are means over the runs that met the goal, "
              "with a bar up to the longest.",
        set->count > 1 ? " Series are set slightly apart." : "");
    page_note(page, style->bare ? "" : text);
    snprintf(text, sizeof text, "In %zu runs no algorithm could have met the goal.", unsolvable);
    page_note(page, unsolvable ? text : "");
    size_t unfit = totals_sum(totals).unfit;
    snprintf(text, sizeof text,
             "%zu runs missed it from a start that the algorithm is not made for.", unfit);
    page_note(page, unfit ? text : "");
    snprintf(text, sizeof text, "This is shard %zu of %zu.", totals->shard, totals->shards);
    page_note(page, totals->shard == 0   ? "The sweep was cut short."
                    : totals->shards > 1 ? text
                                         : "");
    snprintf(text, sizeof text, "Only the first %zu of %zu series are drawn.", shown, set->count);
    page_note(page, shown < set->count ? text : "");
}

bool sweep_plot_draw(const Totals *totals, const Style *style, Canvas *canvas, Error *error) {
    SeriesSet set;
    bool ok = series_sort(totals, style->against, HUES, &set, error) &&
              check_measures(totals, style, error);
    *canvas = (Canvas){0};
    if (ok) {
        Page page = page_open(PLOT_WIDTH, style->theme, "The results of a sweep");
        if (!style->bare) {
            write_heading(&page, totals, &set);
        }
        Measure measures[MOST_CHARTS];
        size_t charts = choose_measures(totals, style, measures);
        size_t shown = 0;
        for (; shown < set.count && shown < MOST_FAMILIES * set.per_chart; shown += set.per_chart) {
            draw_family(&page, measures, charts, &set, shown);
        }
        write_notes(&page, totals, &set, shown, style);
        *canvas = page_close(&page);
    }
    series_free(&set);
    return ok;
}
