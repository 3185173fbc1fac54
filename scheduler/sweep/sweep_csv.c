#include "scheduler/sweep/sweep_csv.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/output/csv_text.h"
#include "scheduler/output/output.h"
#include "scheduler/sweep/readings.h"

static void print_header(const Varied *varied, const Tally *sum, FILE *file) {
    static const char *const ENDINGS[] = {"", "_low", "_high"};
    fputs("layout,robots,faults", file);
    for (size_t i = 0; i < varied->count; i++) {
        putc(',', file);
        csv_print_value(varied->keys[i], file);
    }
    fputs(",runs,formed,not_formed,unsolvable,unfit,failures,max_rounds_taken,max_epochs_taken",
          file);
    for (size_t i = 0; reading_name(sum, i); i++) {
        for (size_t k = 0; k < LENGTH_OF(ENDINGS); k++) {
            char *name = format_text("%s_%s%s", i <= READ_PASSED ? "percent" : "mean",
                                     reading_name(sum, i), ENDINGS[k]);
            putc(',', file);
            csv_print_value(name, file);
            free(name);
        }
    }
    putc('\n', file);
}

// What is not known is left empty.
static void print_number(double number, FILE *file) {
    fprintf(file, ",%s", isfinite(number) ? real_text(number).text : "");
}

static void print_row(const Tally *cell, const Tally *sum, FILE *file) {
    csv_print_value(cell->layout, file);
    print_number(cell->robots == VARIOUS ? NAN : (double)cell->robots, file);
    print_number(cell->faults == VARIOUS ? NAN : (double)cell->faults, file);
    for (size_t i = 0; i < cell->varied.count; i++) {
        putc(',', file);
        csv_print_value(cell->varied.values[i], file);
    }
    fprintf(file, ",%zu,%zu,%zu,%zu,%zu,%zu", cell->runs, cell->formed, cell->not_formed,
            cell->unsolvable, cell->unfit, cell->failures);
    print_number(cell->formed ? (double)cell->most_rounds : NAN, file);
    print_number(cell->formed ? (double)cell->most_epochs : NAN, file);
    for (size_t i = 0; reading_name(sum, i); i++) {
        Reading reading = tally_reading(cell, reading_name(sum, i));
        print_number(reading.value, file);
        print_number(reading.low, file);
        print_number(reading.high, file);
    }
    putc('\n', file);
}

bool totals_save_csv(const Totals *totals, const char *path, Error *error) {
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    Tally sum = totals_sum(totals);
    print_header(&totals->cells->varied, &sum, output.file);
    for (size_t i = 0; i < totals->count; i++) {
        print_row(&totals->cells[i], &sum, output.file);
    }
    return output_commit(&output, error);
}
