// Names decide where there are any; otherwise the values do, if they can mean only one thing.
// Whatever is not plainly named is said in a note.
#include "scheduler/input/columns.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/numeral.h"
#include "scheduler/input/tuple.h"

#include <stdio.h>
#include <string.h>

enum { MOST_GUESSED_COLUMNS = 8, MOST_PROFILED_COLUMNS = 64 };

bool is_x_and_y(const char *choice) {
    return !choice || strcasecmp(choice, "x,y") == 0 || strcasecmp(choice, "x, y") == 0;
}

bool parse_flag(const char *cell, bool *value) {
    double number = 0;
    if (parse_real(cell, &number) || numeral_parse(cell, ',', &number)) {
        *value = number == 1;
        return number == 0 || number == 1;
    }
    return parse_switch(cell, value);
}

typedef struct {
    char text[80];
} Label;

static Label label_of(const Header *header, size_t column) {
    Label label;
    const char *name = header_name(header, column);
    snprintf(label.text, sizeof label.text, "column %zu%s%.40s%s", column + 1, *name ? " ('" : "",
             name, *name ? "')" : "");
    return label;
}

// The columns whose names fit a role best.
typedef struct {
    size_t column, rival; // NO_COLUMN if there is none; the rival fits as well
    ColumnName name;
    bool contested; // there is another, which fits less well
} Match;

static bool holds_point(const Sheet *sheet, const Header *header, size_t column) {
    return is_tuple_cell(row_cell(&sheet->rows[header->first_row], column));
}

static Match best_match(const Sheet *sheet, const Header *header, ColumnRole role) {
    Match match = {NO_COLUMN, NO_COLUMN};
    for (size_t i = 0; i < header->width; i++) {
        ColumnName name = column_name(header_name(header, i));
        if (role == COLUMN_POINT) { // any column of points competes, whatever it is called
            bool wanted = holds_point(sheet, header, i) && name.role != COLUMN_NOT_A_PLACE;
            name = name.role == role ? name : (ColumnName){role};
            name.role = wanted ? role : COLUMN_OTHER;
        }
        if (name.role != role) {
            continue;
        }
        bool contested = match.column != NO_COLUMN;
        if (!contested || name.fit > match.name.fit) {
            match = (Match){i, NO_COLUMN, name};
        } else if (name.fit == match.name.fit) {
            match.rival = i;
        }
        match.contested = contested;
    }
    return match;
}

static bool has_no_rival(const Sheet *sheet, const Header *header, Match match, const char *what,
                         const char *form, Error *error) {
    return match.rival == NO_COLUMN ||
           bad_input(error, "%s:%zu: %s may be %s or %s; choose with --columns %s", sheet->name,
                     header->row ? header->row->line : sheet->rows[header->first_row].line, what,
                     label_of(header, match.column).text, label_of(header, match.rival).text, form);
}

static bool is_plain(Match match) {
    return match.name.plain && (!match.contested || match.name.fit == FIT_EXACT);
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

static bool by_values(const Sheet *sheet, Columns *columns, Error *error) {
    const Header *header = &columns->header;
    size_t line = sheet->rows[header->first_row].line;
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
    if (count != 2U + counter + tail) {
        return bad_input(error,
                         "%s:%zu: %zu columns of numbers, and no heading says which are x and y; "
                         "choose with --columns X,Y%s",
                         sheet->name, line, count,
                         sheet->delimiter == ',' && count > 2
                             ? ". If the commas are decimal marks too, save it with semicolons"
                             : "");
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
               sheet->name, header->row->line, label_of(header, of[COLUMN_X]).text,
               label_of(header, of[COLUMN_Y]).text, of[COLUMN_X] + 1, of[COLUMN_Y] + 1);
}

// `*plain` says whether the choice of x and y goes without saying.
static bool by_names(const Sheet *sheet, Columns *columns, bool *plain, Error *error) {
    const Header *header = &columns->header;
    size_t *of = columns->of;
    Match x = best_match(sheet, header, COLUMN_X);
    Match y = best_match(sheet, header, COLUMN_Y);
    Match point = best_match(sheet, header, COLUMN_POINT);
    bool has_axes = x.column != NO_COLUMN && y.column != NO_COLUMN;
    if (point.column != NO_COLUMN && (!has_axes || (x.name.fit == FIT_LOOSE && point.name.plain))) {
        of[COLUMN_X] = of[COLUMN_Y] = point.column;
        *plain = is_plain(point) && !has_axes;
        return has_no_rival(sheet, header, point, "the position", "POINT", error);
    }
    if (!has_axes) {
        *plain = header->width == 2 && (!header->row || header->row->comment);
        return by_values(sheet, columns, error);
    }
    Match z = best_match(sheet, header, COLUMN_Z);
    of[COLUMN_X] = x.column;
    of[COLUMN_Y] = y.column;
    if (z.rival == NO_COLUMN && (z.name.plain || !x.name.plain)) {
        of[COLUMN_Z] = z.column;
    }
    *plain = is_plain(x) && is_plain(y) && point.column == NO_COLUMN;
    return has_no_rival(sheet, header, x, "x", "X,Y", error) &&
           has_no_rival(sheet, header, y, "y", "X,Y", error);
}

static bool column_named(const Sheet *sheet, const Header *header, const char *name, size_t *column,
                         Error *error) {
    uint64_t number = 0;
    if (parse_whole(name, 1, header->width, &number)) {
        *column = (size_t)number - 1;
        return true;
    }
    Match match = {NO_COLUMN, NO_COLUMN};
    for (size_t i = 0; name[0] && i < header->width; i++) {
        if (key_equal(header_name(header, i), name)) {
            *(match.column == NO_COLUMN ? &match.column : &match.rival) = i;
        }
    }
    *column = match.column;
    return match.column == NO_COLUMN
               ? bad_input(error, "%s: --columns: there is no column '%.40s'", sheet->name, name)
               : has_no_rival(sheet, header, match, name, "by number", error);
}

static bool by_choice(const Sheet *sheet, const char *choice, Columns *columns, Error *error) {
    size_t *of = columns->of;
    char *copy = copy_text(choice);
    char *rest = copy;
    bool ok = true;
    bool points = false;
    for (ColumnRole role = COLUMN_X; ok && rest && role <= COLUMN_CRASHED; role++) {
        ok = column_named(sheet, &columns->header, text_trim(strsep(&rest, ",")), &of[role], error);
        if (ok && role == COLUMN_X && holds_point(sheet, &columns->header, of[role])) {
            points = true;
            of[++role] = of[COLUMN_X];
        }
    }
    if (ok && (rest || of[COLUMN_Y] == NO_COLUMN || (of[COLUMN_X] == of[COLUMN_Y] && !points))) {
        ok = bad_input(error, "--columns takes X,Y or X,Y,CRASHED, by name or by number from 1");
    }
    free(copy);
    return ok;
}

bool columns_find(const Sheet *sheet, const char *choice, Columns *columns, Notes *notes,
                  Error *error) {
    const Header *header = &columns->header;
    size_t *of = columns->of;
    Match crashed = best_match(sheet, header, COLUMN_CRASHED);
    of[COLUMN_X] = of[COLUMN_Y] = of[COLUMN_Z] = NO_COLUMN;
    of[COLUMN_CRASHED] = crashed.column;
    if (choice && by_choice(sheet, choice, columns, error)) {
        return true;
    }
    // Where no columns are called that, "x,y" only asks for z to be ignored.
    bool plain = false;
    if ((choice && (!is_x_and_y(choice) || of[COLUMN_X] != NO_COLUMN)) ||
        !has_no_rival(sheet, header, crashed, "crashed", "X,Y,CRASHED", error) ||
        !by_names(sheet, columns, &plain, error)) {
        return false;
    }
    if (!plain && of[COLUMN_X] == of[COLUMN_Y]) {
        notes_add(notes, "%s: x and y are taken from %s; --columns chooses others", sheet->name,
                  label_of(header, of[COLUMN_X]).text);
    } else if (!plain) {
        notes_add(notes, "%s: x is taken from %s and y from %s; --columns chooses others",
                  sheet->name, label_of(header, of[COLUMN_X]).text,
                  label_of(header, of[COLUMN_Y]).text);
    }
    if (of[COLUMN_CRASHED] != NO_COLUMN && !crashed.name.plain) {
        notes_add(notes, "%s: %s is taken to say who has crashed; --crashed overrides it",
                  sheet->name, label_of(header, of[COLUMN_CRASHED]).text);
    }
    return true;
}
