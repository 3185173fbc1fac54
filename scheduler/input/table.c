// From a sheet and its columns to positions. Every row below the heading is a robot or an error.
#include "scheduler/input/table.h"

#include "common/memory.h"
#include "scheduler/input/column_values.h"
#include "scheduler/input/delimited.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/instants.h"
#include "scheduler/input/numeral.h"
#include "scheduler/input/side_by_side.h"
#include "scheduler/input/tuple.h"

#include <string.h>

// One mark serves the whole file, so any cell that can be read in only one way settles the rest.
static bool find_decimal(const Sheet *sheet, const Columns *columns, char *decimal, Error *error) {
    const SheetRow *doubt_row = NULL;
    const char *doubt = NULL;
    for (size_t i = columns->header.first_row; i < sheet->count; i++) {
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
    return *crashed || !cell[0] || parse_flag(cell, crashed) ||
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
        if (key_equal(row_cell(row, 0), WORDS[i])) {
            return bad_input(
                error, "'%s' looks like a summary, not a robot; remove the row, or begin it with #",
                row->cells[0]);
        }
    }
    return true;
}

static bool read_place(const SheetRow *row, const size_t *of, char decimal, Position *position,
                       Error *error) {
    if (of[COLUMN_X] == of[COLUMN_Y]) {
        const char *cell = row_cell(row, of[COLUMN_X]);
        return tuple_parse_cell(cell, decimal, position) ||
               bad_input(error, "'%.60s' is not one point%s", cell,
                         is_tuple_cell(cell) ? "; for decimal commas, say --decimal comma" : "");
    }
    return read_number(row, of[COLUMN_X], "x", decimal, &position->point.x, error) &&
           read_number(row, of[COLUMN_Y], "y", decimal, &position->point.y, error) &&
           (!row_cell(row, of[COLUMN_Z])[0] ||
            read_number(row, of[COLUMN_Z], "z", decimal, &position->z, error));
}

static bool read_rows(const Sheet *sheet, const Columns *columns, char decimal,
                      Positions *positions, Error *error) {
    const size_t *of = columns->of;
    for (size_t i = columns->header.first_row; i < sheet->count; i = sheet_next_row(sheet, i + 1)) {
        const SheetRow *row = &sheet->rows[i];
        Position position = {0};
        if (!is_no_total(row, error) || !fits_width(row, columns->header.width, error) ||
            !read_place(row, of, decimal, &position, error) ||
            !read_crashed(row, of[COLUMN_CRASHED], &position.crashed, error)) {
            return error_within(error, "%s:%zu", sheet->name, row->line);
        }
        if (!positions_add(positions, sheet->name, row->line, position, error)) {
            return false;
        }
    }
    positions->says_who_crashed = of[COLUMN_CRASHED] != NO_COLUMN;
    return true;
}

// A first cell such as "#3" is the one kind of comment that may not have been meant as one.
static void note_tags(const Sheet *sheet, Notes *notes) {
    for (size_t i = 0; i < sheet->count; i++) {
        const SheetRow *row = &sheet->rows[i];
        if (row->tagged && row->comment && row->numerals >= 2U + is_numeral(row->cells[0])) {
            notes_add(notes,
                      "%s:%zu: skipped as a comment; if '#%.40s' is a name, put it in quotes",
                      sheet->name, row->line, row->cells[0]);
        } else if (row->tagged && !row->comment && !row->quoted) {
            notes_add(notes,
                      "%s:%zu: '%.40s' is taken as a name; a comment has a space after its #",
                      sheet->name, row->line, row->cells[0]);
            return;
        }
    }
}

// "x,1,4,2" above "y,0,3,5".
static bool is_sideways(const Sheet *sheet) {
    bool has[COLUMN_ROLES] = {false};
    size_t rows = 0;
    for (size_t i = sheet_next_row(sheet, 0); i < sheet->count; i = sheet_next_row(sheet, i + 1)) {
        ColumnName name = column_name(row_cell(&sheet->rows[i], 0));
        if (++rows > COLUMN_ROLES || (rows > 1 && (name.role > COLUMN_ID || !name.plain))) {
            return false;
        }
        has[name.role] |= row_is_data(&sheet->rows[i]);
    }
    return has[COLUMN_X] && has[COLUMN_Y];
}

static bool read_sheet(Sheet *sheet, Header header, const TableOptions *options,
                       Positions *positions, Notes *notes, Error *error) {
    Columns columns = {.header = header};
    char decimal = options->decimal;
    if (!columns_find(sheet, options->columns, &columns, notes, error)) {
        return false;
    }
    size_t x = columns.of[COLUMN_X];
    size_t y = columns.of[COLUMN_Y];
    return header_check_skipped(sheet, &columns.header, x, y, notes, error) &&
           (decimal || x == y || find_decimal(sheet, &columns, &decimal, error)) &&
           instants_settle(sheet, &columns, options->instant, notes, error) &&
           read_rows(sheet, &columns, decimal, positions, error);
}

bool table_read(Sheet *sheet, const TableOptions *options, Positions *positions, Notes *notes,
                Error *error) {
    TopRow top_row = options->top_row;
    if (options->transposed) {
        sheet_transpose(sheet);
        // The file's own top row is now a column. The new one is data unless it holds names.
        top_row = sheet->count && row_is_data(sheet->rows) && sheet->rows->cells[0][0]
                      ? TOP_ROW_DATA
                      : TOP_ROW_UNKNOWN;
    }
    Header header;
    Sheet robots = {0};
    bool ok = header_find(sheet, top_row, options->columns, &header, notes, error) &&
              side_by_side_unfold(sheet, &header, options, &robots, notes, error);
    TableOptions rest = *options;
    if (ok && robots.count > 0) {
        rest.instant = NULL;
        header = (Header){
            .row = robots.rows, .certain = true, .first_row = 1, .width = robots.rows->count};
    }
    ok = ok && read_sheet(robots.count ? &robots : sheet, header, &rest, positions, notes, error);
    sheet_free(&robots);
    return ok;
}

bool table_parse(const Text *text, const TableOptions *options, Positions *positions, Notes *notes,
                 Error *error) {
    Sheet sheet;
    bool ok = delimited_parse(text, options->delimiter, &sheet, error);
    if (ok && !options->transposed && is_sideways(&sheet)) {
        notes_add(notes, "%s: the rows are named x and y, so each column is taken as a robot",
                  text->name);
        sheet_transpose(&sheet);
    }
    note_tags(&sheet, notes);
    ok = ok && table_read(&sheet, options, positions, notes, error);
    sheet_free(&sheet);
    return ok;
}

bool table_has_header(const Text *text, const TableOptions *options) {
    Sheet sheet;
    Header header;
    Error ignored;
    bool found = delimited_parse(text, options->delimiter, &sheet, &ignored) &&
                 header_find(&sheet, options->top_row, NULL, &header, NULL, &ignored) &&
                 header.row && header.row->count >= 2 && header.row->numerals == 0;
    if (found && !header.certain) {
        const SheetRow *first = &sheet.rows[header.first_row];
        found = false;
        for (size_t i = 0; i < first->count; i++) {
            found |= is_tuple_cell(first->cells[i]);
        }
    }
    sheet_free(&sheet);
    return found;
}
