#include "scheduler/sweep/measure_columns.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/output/csv_text.h"

#include <errno.h>
#include <math.h>
#include <string.h>

static bool fail(Error *error) {
    return broken(error, "--csv: cannot keep the rows in a temporary file: %s", strerror(errno));
}

bool measure_columns_open(MeasureColumns *self, FILE *csv, bool may_have_any, Error *error) {
    *self = (MeasureColumns){.csv = csv, .rows = csv && may_have_any ? tmpfile() : csv};
    return !csv || self->rows || fail(error);
}

// A row that waits ends in a letter, for the number of measures that were known by then.
void measure_columns_end_row(MeasureColumns *self, const Measures *measures) {
    if (self->rows != self->csv) {
        for (size_t i = 0; measures && i < measures->count; i++) {
            self->overflows |= !measures_set(&self->names, measures->items[i].name, 0);
        }
        for (size_t i = 0; i < self->names.count; i++) {
            double value = measures ? measures_get(measures, self->names.items[i].name, NAN) : NAN;
            fprintf(self->rows, ",%s", isfinite(value) ? real_text(value).text : "");
        }
        putc('a' + (int)self->names.count, self->rows);
    }
    putc('\n', self->rows);
}

static void print_heading(const MeasureColumns *self, const char *others) {
    char *taken = format_text(",%s,", others);
    fputs(others, self->csv);
    for (size_t i = 0; i < self->names.count; i++) {
        const char *name = self->names.items[i].name;
        char *between = format_text(",%s,", name);
        char *heading = format_text("%s%s", strstr(taken, between) ? "measure_" : "", name);
        putc(',', self->csv);
        csv_print_value(heading, self->csv);
        free(between);
        free(heading);
    }
    free(taken);
}

static void copy_rows(const MeasureColumns *self) {
    char *line = NULL;
    size_t room = 0;
    ssize_t length = 0;
    for (bool is_first = true; (length = getline(&line, &room, self->rows)) > 1; is_first = false) {
        if (is_first) {
            line[length - 1] = '\0';
            print_heading(self, line);
        } else {
            fwrite(line, 1, (size_t)length - 2, self->csv);
            for (size_t i = (size_t)(line[length - 2] - 'a'); i < self->names.count; i++) {
                putc(',', self->csv);
            }
        }
        putc('\n', self->csv);
    }
    free(line);
}

bool measure_columns_close(MeasureColumns *self, Error *error) {
    if (!self->rows || self->rows == self->csv) {
        return true;
    }
    bool ok = !ferror(self->rows) && fseek(self->rows, 0, SEEK_SET) == 0;
    if (ok) {
        copy_rows(self);
    }
    ok = (ok && !ferror(self->rows)) || fail(error);
    fclose(self->rows);
    return ok &&
           (!self->overflows ||
            broken(error, "--csv: the runs have more than %d measures in all", MOST_MEASURES));
}
