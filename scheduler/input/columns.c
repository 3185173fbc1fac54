// Names decide where there are any; otherwise the values do, if they can mean only one thing.
// Whatever is not plainly named is said in a note.
#include "scheduler/input/columns.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/column_values.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/numeral.h"
#include "scheduler/input/tuple.h"

#include <string.h>

bool is_x_and_y(const char *choice) {
    return !choice || strcasecmp(choice, "x,y") == 0 || strcasecmp(choice, "x, y") == 0;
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
                     column_label(header, match.column).text,
                     column_label(header, match.rival).text, form);
}

static bool is_plain(Match match) {
    return match.name.plain && (!match.contested || match.name.fit == FIT_EXACT);
}

// "goal_x" is the robot's x only if nothing else can be, and "odom_x" only if no "rx" is there.
static bool has_no_other_pair(const Sheet *sheet, const Header *header, Match x, Match y,
                              Error *error) {
    size_t other = NO_COLUMN;
    // "TX" is motion capture's translation, and "tx" as often a target.
    bool doubtful = x.name.fit == FIT_LOOSE || strcmp(header_name(header, x.column), "tx") == 0;
    for (size_t i = 0; doubtful && i < header->width; i++) {
        const char *name = header_name(header, i);
        ColumnName known = column_name(name);
        bool unknown = i != x.column && i != y.column && known.role == COLUMN_OTHER &&
                       is_numeral(row_cell(&sheet->rows[header->first_row], i));
        if (unknown && other != NO_COLUMN &&
            (x.name.elsewhere || names_differ_by_axis(header_name(header, other), name))) {
            x.rival = other;
            return has_no_rival(sheet, header, x, "x", "X,Y", error);
        }
        other = unknown ? i : other;
    }
    return true;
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
        return columns_by_values(sheet, columns, error);
    }
    Match z = best_match(sheet, header, COLUMN_Z);
    of[COLUMN_X] = x.column;
    of[COLUMN_Y] = y.column;
    if (z.rival == NO_COLUMN && (z.name.plain || !x.name.plain)) {
        of[COLUMN_Z] = z.column;
    }
    *plain = is_plain(x) && is_plain(y) && point.column == NO_COLUMN;
    return has_no_rival(sheet, header, x, "x", "X,Y", error) &&
           has_no_rival(sheet, header, y, "y", "X,Y", error) &&
           has_no_other_pair(sheet, header, x, y, error);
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
                  column_label(header, of[COLUMN_X]).text);
    } else if (!plain) {
        notes_add(notes, "%s: x is taken from %s and y from %s; --columns chooses others",
                  sheet->name, column_label(header, of[COLUMN_X]).text,
                  column_label(header, of[COLUMN_Y]).text);
    }
    if (of[COLUMN_CRASHED] != NO_COLUMN && !crashed.name.plain) {
        notes_add(notes, "%s: %s is taken to say who has crashed; --crashed overrides it",
                  sheet->name, column_label(header, of[COLUMN_CRASHED]).text);
    }
    return true;
}
