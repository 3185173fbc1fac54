#include "scheduler/report/sweep_table.h"

#include "common/memory.h"
#include "scheduler/report/console.h"

#include <stdarg.h>
#include <string.h>

enum { MOST_COLUMNS = 14 };

typedef struct {
    char cells[MOST_COLUMNS][24];
    size_t count;
} Row;

PRINTF_LIKE(2) static void add(Row *row, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(row->cells[row->count++], sizeof row->cells[0], format, arguments);
    va_end(arguments);
}

// Runs as short as the paper's are counted by their rounds. Longer ones get means.
static bool is_short(const Tally *sum) {
    return sum->most_rounds < ROUND_BINS && sum->epochs == sum->rounds;
}

static Row heading_for(const Tally *sum) {
    static const char *const SHORT[] = {"in 0", "1", "2", "3", "4", NULL};
    static const char *const LONG[] = {"rounds", "most", "epochs", "most", NULL};
    Row row = {{"layout", "n", "f", "runs", "formed", "not", "unsolvable"}, 7};
    if (sum->unfit) {
        add(&row, "unfit");
    }
    for (const char *const *name = is_short(sum) ? SHORT : LONG; *name; name++) {
        add(&row, "%s", *name);
    }
    add(&row, "travel");
    return row;
}

static Row row_for(const Tally *tally, const Tally *sum) {
    Row row = {.count = 0};
    add(&row, "%s", tally->layout);
    const size_t counts[] = {tally->robots,     tally->faults,     tally->runs, tally->formed,
                             tally->not_formed, tally->unsolvable, tally->unfit};
    for (size_t i = 0; i < LENGTH_OF(counts) - (sum->unfit == 0); i++) {
        if (i < 2 && (tally == sum || counts[i] == VARIOUS)) {
            add(&row, "%s", tally == sum ? "" : "-");
        } else {
            add(&row, "%zu", counts[i]);
        }
    }
    for (size_t i = 0; is_short(sum) && i < ROUND_BINS; i++) {
        add(&row, "%zu", tally->by_rounds[i]);
    }
    if (tally->formed && !is_short(sum)) {
        add(&row, "%.1f", tally_mean(tally, tally->rounds));
        add(&row, "%zu", tally->most_rounds);
        add(&row, "%.1f", tally_mean(tally, tally->epochs));
        add(&row, "%zu", tally->most_epochs);
    }
    if (tally->formed) {
        add(&row, "%.3f", tally_mean_travel(tally));
    }
    return row;
}

static void widen(size_t *widths, Row row) {
    for (size_t i = 0; i < row.count; i++) {
        widths[i] = strlen(row.cells[i]) > widths[i] ? strlen(row.cells[i]) : widths[i];
    }
}

static void print_row(const size_t *widths, int gap, Row row) {
    printf("%-*s", (int)widths[0], row.cells[0]);
    for (size_t i = 1; i < row.count; i++) {
        printf("%*s", (int)widths[i] + gap, row.cells[i]);
    }
    putchar('\n');
}

static void print_varied(const Varied *varied) {
    for (size_t i = 0; i < varied->count; i++) {
        printf("%s %s%s", varied->keys[i], varied->values[i], i + 1 < varied->count ? ", " : ":\n");
    }
}

static void print_table(const Totals *totals, const Tally *sum) {
    size_t widths[MOST_COLUMNS] = {0};
    widen(widths, heading_for(sum));
    widen(widths, row_for(sum, sum));
    for (size_t i = 0; i < totals->count; i++) {
        widen(widths, row_for(&totals->cells[i], sum));
    }
    size_t width = 0;
    for (size_t i = 0; i < MOST_COLUMNS; i++) {
        width += widths[i];
    }
    int gap = width + 2 * (heading_for(sum).count - 1) <= 80 ? 2 : 1;
    print_row(widths, gap, heading_for(sum));
    for (size_t i = 0; i < totals->count; i++) {
        const Tally *cell = &totals->cells[i];
        if (i == 0 || memcmp(&cell->varied, &cell[-1].varied, sizeof(Varied)) != 0) {
            print_varied(&cell->varied);
        }
        print_row(widths, gap, row_for(cell, sum));
    }
    if (totals->count > 1) {
        print_row(widths, gap, row_for(sum, sum));
    }
}

static void print_conclusion(const Tally *sum, double seconds) {
    if (sum->unfit) {
        printf("unfit: runs that did not form, from a start that the algorithm is not made for\n");
    }
    printf("%zu failed; ", sum->failures);
    if (sum->formed == 0) {
        printf("none formed");
    } else {
        printf("%sat most %zu round%s", sum->formed < sum->runs ? "those that formed took " : "",
               sum->most_rounds, sum->most_rounds == 1 ? "" : "s");
    }
    printf("; %.0f runs/s\n", (double)sum->runs / greater(seconds, 1e-9));
}

int totals_report(const Totals *totals, bool as_json) {
    Tally sum = totals_sum(totals);
    if (as_json) {
        json_print_line(totals_to_json(totals));
    } else {
        print_table(totals, &sum);
        why_counts_print(&totals->whys, stdout);
        print_conclusion(&sum, totals->seconds);
    }
    return sum.failures ? STATUS_NOT_FORMED : STATUS_OK;
}
