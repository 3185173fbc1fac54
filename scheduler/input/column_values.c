#include "scheduler/input/column_values.h"

#include "common/number.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/numeral.h"

#include <string.h>

enum { MOST_GUESSED_COLUMNS = 8, MOST_PROFILED_COLUMNS = 64 };

bool parse_flag(const char *cell, bool *value) {
    double number = 0;
    if (parse_real(cell, &number) || numeral_parse(cell, ',', &number)) {
        *value = number == 1;
        return number == 0 || number == 1;
    }
    return parse_switch(cell, value);
}

typedef struct {
    bool numbers, counter, flags, constant;
} Profile;

static Profile profile_of(const Sheet *sheet, size_t first_row, size_t column) {
    const char *first = row_cell(&sheet->rows[first_row], column);
    Profile profile = {false, true, true, true};
    double start = 0;
    double seen = 0;
    profile.counter = parse_real(first, &start) && (start == 0 || start == 1);
    for (size_t i = first_row; i < sheet->count; i = sheet_next_row(sheet, i + 1)) {
        const char *cell = row_cell(&sheet->rows[i], column);
        double value = 0;
        bool flag = false;
        profile.numbers = profile.numbers || is_numeral(cell);
        profile.counter = profile.counter && parse_real(cell, &value) && value == start + seen++;
        profile.flags = profile.flags && parse_flag(cell, &flag);
        profile.constant = profile.constant && strcmp(cell, first) == 0;
    }
    return profile;
}

// R and pandas leave their index without a name.
static bool is_index(const Header *header, size_t column) {
    const char *name = header_name(header, column);
    return column_name(name).role == COLUMN_ID ||
           (column == 0 && header->row && !name[0] && header->width > 2);
}

static bool may_hold(const Header *header, size_t column, ColumnRole role) {
    ColumnName name = column_name(header_name(header, column));
    ColumnRole named = name.role == COLUMN_X && name.fit == FIT_LOOSE ? role : name.role; // x1, x2
    return named == role || named == COLUMN_OTHER || named == COLUMN_POINT ||
           (role == COLUMN_Y && named == COLUMN_Z);
}

static bool refuse_unnamed(const Sheet *sheet, const Header *header, size_t count, Error *error) {
    size_t rows = sheet_rows_from(sheet, header->first_row);
    const char *other = "";
    if (rows >= 2 && rows <= 4 && count >= rows && count > 2) {
        other = "if each column is a robot, say --transposed; if each row is, ";
    } else if (count >= MOST_GUESSED_COLUMNS - 2) {
        other = "if each row is one instant of several robots, head their columns x and y, and "
                "say --instant; if each row is a robot, ";
    }
    return bad_input(error,
                     "%s:%zu: %zu%s columns of numbers, and no heading says which are x and y; "
                     "%schoose with --columns X,Y%s",
                     sheet->name, sheet->rows[header->first_row].line, count,
                     count == MOST_GUESSED_COLUMNS ? " or more" : "", other,
                     sheet->delimiter == ',' && count > 2
                         ? ". If the commas are decimal marks too, save it with semicolons"
                         : "");
}

bool columns_by_values(const Sheet *sheet, Columns *columns, Error *error) {
    const Header *header = &columns->header;
    size_t *of = columns->of;
    size_t numeric[MOST_GUESSED_COLUMNS];
    Profile profiles[MOST_GUESSED_COLUMNS];
    size_t count = 0;
    for (size_t i = 0;
         i < header->width && i < MOST_PROFILED_COLUMNS && count < MOST_GUESSED_COLUMNS; i++) {
        Profile profile = profile_of(sheet, header->first_row, i);
        if (profile.flags && !profile.numbers && count >= 2 && !header->row) {
            of[COLUMN_CRASHED] = i;
        } else if ((profile.numbers || header->width == 2) && i != of[COLUMN_CRASHED] &&
                   !is_index(header, i)) {
            profiles[count] = profile;
            numeric[count++] = i;
        }
    }
    // Beyond x and y there may be a counter before, and 0s and 1s or a constant z after. With only
    // one column to spare, a table that has both could be read either way.
    bool counter = count > 2 && profiles[0].counter;
    bool tail = count > 2 && (profiles[count - 1].constant || profiles[count - 1].flags);
    size_t rows = sheet_rows_from(sheet, header->first_row);
    // Two rows are too few to tell a counter or a constant from a coordinate.
    if (count != 2U + counter + tail || (rows == 2 && count > 2)) {
        return refuse_unnamed(sheet, header, count, error);
    }
    of[COLUMN_X] = numeric[counter];
    of[COLUMN_Y] = numeric[counter + 1];
    if (tail && !profiles[count - 1].constant && of[COLUMN_CRASHED] == NO_COLUMN &&
        may_hold(header, numeric[count - 1], COLUMN_CRASHED)) {
        of[COLUMN_CRASHED] = numeric[count - 1];
    }
    // Above a table of blanks, the row may as well be a title.
    bool named =
        header->row && (sheet->delimiter != ' ' || header->row->quoted || !header->row->comment);
    return !named ||
           (may_hold(header, of[COLUMN_X], COLUMN_X) && may_hold(header, of[COLUMN_Y], COLUMN_Y)) ||
           bad_input(
               error,
               "%s:%zu: %s and %s do not look like x and y; if they are, say --columns %zu,%zu",
               sheet->name, header->row->line, column_label(header, of[COLUMN_X]).text,
               column_label(header, of[COLUMN_Y]).text, of[COLUMN_X] + 1, of[COLUMN_Y] + 1);
}
