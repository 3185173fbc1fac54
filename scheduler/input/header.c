#include "scheduler/input/header.h"

#include "common/number.h"
#include "scheduler/input/column_name.h"
#include "scheduler/input/numeral.h"
#include "scheduler/input/tuple.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HEADER_REACH = 200 };

const char *header_name(const Header *header, size_t column) {
    return header->row && column >= header->shift ? row_cell(header->row, column - header->shift)
                                                  : "";
}

ColumnLabel column_label(const Header *header, size_t column) {
    ColumnLabel label;
    const char *name = header_name(header, column);
    snprintf(label.text, sizeof label.text, "column %zu%s%.40s%s", column + 1, *name ? " ('" : "",
             name, *name ? "')" : "");
    return label;
}

static bool is_units_row(const SheetRow *row) {
    size_t units = 0;
    for (size_t i = 0; i < row->count; i++) {
        units += is_unit(row->cells[i]);
    }
    return units >= 2 && row->numerals == 0;
}

static const SheetRow *last_row(const Sheet *sheet) {
    size_t last = sheet->count - 1;
    while (last > 0 && sheet->rows[last].comment) {
        last--;
    }
    return &sheet->rows[last];
}

// Whether a row names x and y, a column of points, or the column that --columns begins with.
static bool names_columns(const SheetRow *row, const SheetRow *last, const char *choice) {
    bool has[COLUMN_ROLES] = {false};
    bool has_point = false;
    size_t length = choice ? strcspn(choice, ",") : 0;
    for (size_t i = 0; i < row->count; i++) {
        const char *cell = row->cells[i];
        if (length && strlen(cell) == length && strncasecmp(cell, choice, length) == 0 &&
            !is_numeral(cell) && row->count > 1 && !row_is_data(row)) {
            return true;
        }
        ColumnName name = column_name(cell);
        has[name.role] = true;
        has_point |= name.role == COLUMN_POINT && name.plain && is_tuple_cell(row_cell(last, i));
    }
    return (has[COLUMN_X] && has[COLUMN_Y]) || (has_point && row->numerals == 0);
}

// A title or comment may name x and y too, and then its width gives it away.
static bool find_named(const Sheet *sheet, const char *choice, Header *header) {
    for (size_t i = 0; i < sheet->count && i < HEADER_REACH; i++) {
        const SheetRow *row = &sheet->rows[i];
        size_t first = sheet_next_row(sheet, i + 1);
        if (first < sheet->count && is_units_row(&sheet->rows[first])) {
            first = sheet_next_row(sheet, first + 1);
        }
        if (first == sheet->count || !names_columns(row, last_row(sheet), choice)) {
            continue;
        }
        const SheetRow *data = &sheet->rows[first];
        bool prose = row->comment || sheet->delimiter == ' ';
        if (data->numerals > 0 &&
            (!prose || row->count == data->count || row->count + 1 == data->count)) {
            *header = (Header){row, true, .first_row = first};
            if (!row->comment) {
                break;
            }
        }
    }
    return header->certain;
}

// pandas names columns 0, 1, 2 ... and leaves its index without a name.
static bool counts_from_zero(const SheetRow *row, size_t from) {
    for (size_t i = from; i < row->count; i++) {
        uint64_t number = 0;
        if (!parse_whole(row->cells[i], i - from, i - from, &number)) {
            return false;
        }
    }
    return row->count >= from + 2;
}

// pandas may open with ",0,1"; Qhull and Miniball open with the count and the dimension.
static bool is_preamble(const Sheet *sheet, size_t index) {
    const SheetRow *row = &sheet->rows[index];
    if (!row_cell(row, 0)[0] && counts_from_zero(row, 1)) {
        return index + 1 < sheet->count && row_cell(&sheet->rows[index + 1], 0)[0];
    }
    uint64_t count = 0;
    return sheet->delimiter == ' ' && row->count == 2 && strcmp(row->cells[1], "2") == 0 &&
           parse_whole(row->cells[0], 1, UINT64_MAX, &count) &&
           count == sheet_rows_from(sheet, index + 1) &&
           (count >= 100 || strstr(sheet->name, ".data"));
}

// Words among its numbers, where the rows below have none, make a row a title.
static bool is_title(const Sheet *sheet, size_t index, const SheetRow *last) {
    const SheetRow *row = &sheet->rows[index];
    return !row_is_data(row) || (sheet->delimiter == ' ' && row->count > last->count + 1 &&
                                 !is_numeral(row->cells[0]) && last->numerals == last->count);
}

static void find_unnamed(const Sheet *sheet, Header *header) {
    size_t first = 0;
    const SheetRow *last = sheet->count ? last_row(sheet) : NULL;
    while (first < sheet->count && is_title(sheet, first, last)) {
        first++;
    }
    if (first < sheet->count && is_preamble(sheet, first)) {
        first = sheet_next_row(sheet, first + 1);
    }
    header->first_row = first;
    size_t above = first - (first > 1 && is_units_row(&sheet->rows[first - 1]));
    if (above > 0 && first < sheet->count) {
        const SheetRow *row = &sheet->rows[above - 1];
        const SheetRow *data = &sheet->rows[first];
        bool fits = row->count == data->count ||
                    (row->count + 1 == data->count && row->quoted && data->quoted);
        header->row = fits && !(row->comment && row->numerals >= 2) ? row : NULL;
    }
}

// "0,1" is a robot, or the header that pandas writes for an array. Above whole numbers it is
// likely a robot; above numbers that all show decimals, as pandas' do, it may well be either.
static bool check_numbered_top(const Sheet *sheet, size_t first, Notes *notes, Error *error) {
    const SheetRow *top = &sheet->rows[first];
    if (!counts_from_zero(top, 0)) {
        return true;
    }
    size_t rows = 0;
    size_t with_decimals = 0;
    for (size_t i = sheet_next_row(sheet, first + 1); i < sheet->count;
         i = sheet_next_row(sheet, i + 1)) {
        rows++;
        with_decimals += strpbrk(row_cell(&sheet->rows[i], 0), ".,e") &&
                         strpbrk(row_cell(&sheet->rows[i], 1), ".,e");
    }
    if (rows >= 2 && with_decimals == rows) {
        return bad_input(error,
                         "%s:%zu: this may be a robot at (0, 1) or a header that numbers the "
                         "columns; say which with --header no or --header yes",
                         sheet->name, top->line);
    }
    notes_add(notes, "%s:%zu: taken as a robot; if it numbers the columns, say --header yes",
              sheet->name, top->line);
    return true;
}

// With a cell more than the header has names, a row begins with its own name or ends in an extra.
static bool begins_with_row_names(const Sheet *sheet, size_t first) {
    const SheetRow *top = &sheet->rows[first];
    bool counter = true;
    bool whole = true;
    bool words = top->cells[0][0] != '\0';
    bool fractions = false;
    uint64_t next = strcmp(top->cells[0], "0") != 0;
    for (size_t i = first; i < sheet->count; i = sheet_next_row(sheet, i + 1)) {
        const SheetRow *row = &sheet->rows[i];
        uint64_t number = 0;
        whole = whole && parse_whole(row_cell(row, 0), 0, UINT64_MAX, &number);
        counter = counter && whole && number == next++;
        words = words && !is_numeral(row_cell(row, 0));
        fractions = fractions || (strchr(row_cell(row, 1), '.') && strchr(row_cell(row, 2), '.'));
    }
    return counter || words || (whole && (top->quoted || fractions));
}

static bool settle_width(const Sheet *sheet, const char *choice, Header *header, Notes *notes,
                         Error *error) {
    const SheetRow *first = &sheet->rows[header->first_row];
    header->width = header->certain ? header->row->count : first->count;
    if (!header->row || first->count != header->row->count + 1) {
        return true;
    }
    if (header->row->ends_blank && !first->ends_blank) { // the last column has no name
        header->width = first->count;
        return true;
    }
    header->shift = begins_with_row_names(sheet, header->first_row);
    bool by_number = choice && strspn(choice, "0123456789, ") == strlen(choice);
    if (header->shift || by_number) {
        header->width = first->count;
    } else if (header->certain && is_numeral(first->cells[first->count - 1])) {
        return bad_input(error,
                         "%s:%zu: %zu cells under %zu names; choose by number with --columns X,Y. "
                         "A decimal comma needs semicolons or quotes around it (see --delimiter)",
                         sheet->name, first->line, first->count, header->row->count);
    }
    if (header->shift && !choice && !first->quoted && is_numeral(first->cells[0])) {
        notes_add(notes, "%s:%zu: the header is one name short, so column 1 is taken as row names",
                  sheet->name, header->row->line);
    }
    return true;
}

bool header_find(const Sheet *sheet, TopRow top_row, const char *choice, Header *header,
                 Notes *notes, Error *error) {
    size_t top = sheet_next_row(sheet, 0);
    *header = (Header){.first_row = top};
    if (top_row == TOP_ROW_HEADER && top < sheet->count) {
        *header = (Header){&sheet->rows[top], true, .first_row = sheet_next_row(sheet, top + 1)};
    } else if (top_row == TOP_ROW_UNKNOWN && !find_named(sheet, choice, header)) {
        find_unnamed(sheet, header);
    }
    if (header->first_row >= sheet->count) {
        return bad_input(error,
                         "%s:%zu: no row has two numbers, x and y; if the delimiter is unusual, "
                         "name it with --delimiter",
                         sheet->name, sheet->count ? sheet->rows[sheet->count - 1].line : 1);
    }
    return (top_row != TOP_ROW_UNKNOWN || header->row ||
            check_numbered_top(sheet, header->first_row, notes, error)) &&
           settle_width(sheet, choice, header, notes, error);
}

bool header_check_skipped(const Sheet *sheet, const Header *header, size_t x, size_t y,
                          Notes *notes, Error *error) {
    for (size_t i = 0; i < header->first_row; i++) {
        const SheetRow *row = &sheet->rows[i];
        if (row->comment || (header->certain && row >= header->row)) {
            continue;
        }
        bool has_x = is_numeral(row_cell(row, x));
        bool has_y = is_numeral(row_cell(row, y));
        bool count_only =
            row->count == 1 && row->numerals == 1 &&
            strtoul(row->cells[0], NULL, 10) == sheet_rows_from(sheet, header->first_row);
        bool suspect = header->certain ? has_x && has_y && row->numerals == row->count
                                       : (has_x || has_y) && row->count <= header->width;
        // A broken point, such as POINT EMPTY, is not a title either.
        suspect =
            suspect ||
            (x == y && (strcasestr(row_cell(row, x), "EMPTY") || strpbrk(row_cell(row, x), "([")) &&
             row->count == header->width);
        if (suspect && !count_only && !is_preamble(sheet, i)) {
            return bad_input(error,
                             "%s:%zu: neither a robot's x and y nor a heading; mend it, or begin "
                             "the line with # if it is a title",
                             sheet->name, row->line);
        }
        if (row != header->row) {
            notes_add(notes, "%s:%zu: skipped as a title or heading: '%.40s'", sheet->name,
                      row->line, row_cell(row, 0));
        }
    }
    return true;
}
