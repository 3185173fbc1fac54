// From a sheet and its columns to positions. Every row below the heading is a robot or an error.
#include "common/memory.h"
#include "scheduler/input/columns.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/numeral.h"
#include "scheduler/input/positions.h"

#include <string.h>

// One mark serves the whole file, so any cell that can be read in only one way settles the rest.
static bool find_decimal(const Sheet *sheet, const Columns *columns, char *decimal, Error *error) {
    const SheetRow *doubt_row = NULL;
    const char *doubt = NULL;
    for (size_t i = columns->first_row; i < sheet->count; i++) {
        for (ColumnRole role = COLUMN_X; role <= COLUMN_Y && !sheet->rows[i].comment; role++) {
            const char *cell = row_cell(&sheet->rows[i], columns->of[role]);
            double with_point = 0;
            double with_comma = 0;
            bool point = numeral_parse(cell, '.', &with_point);
            if (point != numeral_parse(cell, ',', &with_comma)) {
                *decimal = point ? '.' : ',';
                return true;
            }
            if (point && with_point != with_comma && !doubt) {
                doubt = cell;
                doubt_row = &sheet->rows[i];
            }
        }
    }
    // Semicolons go with decimal commas, and other delimiters with points.
    *decimal = sheet->delimiter == ';' ? ',' : '.';
    return !doubt || strchr(doubt, *decimal) ||
           bad_input(error,
                     "%s:%zu: '%s' may have a decimal mark or a thousands mark; say which with "
                     "--decimal point or --decimal comma",
                     sheet->name, doubt_row->line, doubt);
}

static bool read_number(const SheetRow *row, size_t column, const char *what, char decimal,
                        double *value, Error *error) {
    const char *cell = row_cell(row, column);
    if (numeral_parse(cell, decimal, value)) {
        return true;
    }
    if (!cell[0]) {
        return bad_input(error, "%s is missing from column %zu", what, column + 1);
    }
    if (is_numeral(cell)) {
        return bad_input(error, "%s is '%s', but this file's decimal mark is '%c' (see --decimal)",
                         what, cell, decimal);
    }
    return bad_input(error, "%s is '%.40s', which is not a finite number", what, cell);
}

static bool read_crashed(const SheetRow *row, size_t column, bool *crashed, Error *error) {
    const char *cell = row_cell(row, column);
    *crashed = key_equal(cell, "x") || key_equal(cell, "crashed");
    return *crashed || !cell[0] || parse_switch(cell, crashed) ||
           bad_input(error, "crashed is '%.40s'; write 1 or 0, yes or no, true or false", cell);
}

static bool fits_width(const SheetRow *row, size_t width, Error *error) {
    for (size_t i = width; i < row->count && row->cells[i][0] != '#'; i++) {
        if (is_numeral(row->cells[i])) {
            return bad_input(error,
                             "%zu cells where %zu were expected; a decimal comma needs semicolons "
                             "or quotes around it (see --delimiter)",
                             row->count, width);
        }
    }
    return true;
}

// A spreadsheet's last row often sums the others, and has two numbers as any robot's row has.
static bool is_no_total(const SheetRow *row, Error *error) {
    static const char *const WORDS[] = {"total", "totals", "grand total", "sum", "mean", "average"};
    for (size_t i = 0; i < LENGTH_OF(WORDS); i++) {
        if (key_equal(row->cells[0], WORDS[i])) {
            return bad_input(
                error, "'%s' looks like a summary, not a robot; remove the row, or begin it with #",
                row->cells[0]);
        }
    }
    return true;
}

typedef struct {
    Point point;
    double height;
    bool crashed;
} Entry;

static bool read_row(const SheetRow *row, const Columns *columns, char decimal, Entry *entry,
                     Error *error) {
    const size_t *of = columns->of;
    return is_no_total(row, error) && fits_width(row, columns->width, error) &&
           read_number(row, of[COLUMN_X], "x", decimal, &entry->point.x, error) &&
           read_number(row, of[COLUMN_Y], "y", decimal, &entry->point.y, error) &&
           (!row_cell(row, of[COLUMN_Z])[0] ||
            read_number(row, of[COLUMN_Z], "z", decimal, &entry->height, error)) &&
           read_crashed(row, of[COLUMN_CRASHED], &entry->crashed, error);
}

static bool read_rows(const Sheet *sheet, const Columns *columns, char decimal,
                      Positions *positions, Error *error) {
    double height = 0;
    for (size_t i = columns->first_row; i < sheet->count; i++) {
        const SheetRow *row = &sheet->rows[i];
        Entry entry = {0};
        if (row->comment) {
            continue;
        }
        if (!read_row(row, columns, decimal, &entry, error)) {
            return error_within(error, "%s:%zu", sheet->name, row->line);
        }
        height = positions->count == 0 ? entry.height : height;
        if (entry.height != height) {
            return bad_input(error,
                             "%s:%zu: z is %g here and %g before; to use x and y alone, name them "
                             "with --columns X,Y",
                             sheet->name, row->line, entry.height, height);
        }
        if (!positions_add(positions, sheet->name, row->line, entry.point, entry.crashed, error)) {
            return false;
        }
    }
    positions->says_who_crashed = columns->of[COLUMN_CRASHED] != NO_COLUMN;
    return true;
}

bool table_parse(Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                 Error *error) {
    Sheet sheet;
    Columns columns;
    char decimal = options->decimal;
    bool ok = sheet_parse(text, options->delimiter, &sheet, error) &&
              columns_find(&sheet, options->columns, &columns, notes, error) &&
              (decimal || find_decimal(&sheet, &columns, &decimal, error)) &&
              read_rows(&sheet, &columns, decimal, positions, error);
    sheet_free(&sheet);
    return ok;
}
