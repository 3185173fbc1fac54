// Headings decide where there are any; otherwise the values do, if they can mean only one thing.
#include "scheduler/input/columns.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/input/fields.h"
#include "scheduler/input/numeral.h"

#include <string.h>

enum { HEADER_REACH = 200, MOST_GUESSED_COLUMNS = 8 };

typedef struct {
    const Sheet *sheet;
    const SheetRow *header; // or NULL
    size_t shift;           // R leaves its row names without a heading
    Columns *columns;
} Search;

static size_t next_row(const Sheet *sheet, size_t row) {
    while (row < sheet->count && sheet->rows[row].comment) {
        row++;
    }
    return row;
}

static size_t count_role(const SheetRow *row, ColumnRole role, bool exact_only, size_t *column) {
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++) {
        bool exact = false;
        if (heading_role(row->cells[i], &exact) == role && (exact || !exact_only)) {
            *column = i;
            count++;
        }
    }
    return count;
}

static bool is_units_row(const SheetRow *row) {
    size_t units = 0;
    for (size_t i = 0; i < row->count; i++) {
        units += heading_is_unit(row->cells[i]);
    }
    return units >= 2 && row->numerals == 0;
}

// A row that names x and y. A title or comment may do so too, and then its width gives it away.
static bool find_named_header(Search *search) {
    const Sheet *sheet = search->sheet;
    for (size_t i = 0; i < sheet->count && i < HEADER_REACH; i++) {
        const SheetRow *row = &sheet->rows[i];
        size_t column = 0;
        size_t first = next_row(sheet, i + 1);
        if (first < sheet->count && is_units_row(&sheet->rows[first])) {
            first = next_row(sheet, first + 1);
        }
        if (first == sheet->count || !count_role(row, COLUMN_X, false, &column) ||
            !count_role(row, COLUMN_Y, false, &column)) {
            continue;
        }
        const SheetRow *data = &sheet->rows[first];
        bool prose = row->comment || sheet->delimiter == ' ';
        if (data->numerals > 0 &&
            (!prose || row->count == data->count || row->count + 1 == data->count)) {
            search->header = row;
            search->columns->first_row = first;
            if (!row->comment) {
                break;
            }
        }
    }
    return search->header != NULL;
}

// Qhull and Miniball open with the count and the dimension; pandas may open with ",0,1".
static bool is_preamble(const Sheet *sheet, size_t index) {
    const SheetRow *row = &sheet->rows[index];
    if (row->count == 3 && !row->cells[0][0] && strcmp(row->cells[1], "0") == 0 &&
        strcmp(row->cells[2], "1") == 0) {
        return index + 1 < sheet->count && sheet->rows[index + 1].cells[0][0];
    }
    uint64_t count = 0;
    return sheet->delimiter == ' ' && row->count == 2 && strcmp(row->cells[1], "2") == 0 &&
           parse_whole(row->cells[0], 1, UINT64_MAX, &count) && count == sheet->count - index - 1 &&
           (count >= 100 || strstr(sheet->name, ".data"));
}

// Words among its numbers, where the rows below have none, make a row a title.
static bool is_title(const Sheet *sheet, size_t index) {
    const SheetRow *row = &sheet->rows[index];
    const SheetRow *last = &sheet->rows[sheet->count - 1];
    return !row_is_data(row) || (sheet->delimiter == ' ' && row->count > last->count + 1 &&
                                 !is_numeral(row->cells[0]) && last->numerals == last->count);
}

static void find_first_data(Search *search) {
    const Sheet *sheet = search->sheet;
    size_t first = 0;
    while (first < sheet->count && is_title(sheet, first)) {
        first++;
    }
    first += first < sheet->count && is_preamble(sheet, first);
    search->columns->first_row = first;
    if (first > 0 && first < sheet->count &&
        sheet->rows[first - 1].count == sheet->rows[first].count) {
        search->header = &sheet->rows[first - 1];
    }
}

typedef struct {
    bool numbers, counter, flags, constant, empty;
} Profile;

static Profile profile_of(const Search *search, size_t column) {
    const Sheet *sheet = search->sheet;
    const char *first = row_cell(&sheet->rows[search->columns->first_row], column);
    Profile profile = {false, true, true, true, true};
    double start = 0;
    double seen = 0;
    profile.counter = parse_real(first, &start) && (start == 0 || start == 1);
    for (size_t i = search->columns->first_row; i < sheet->count; i = next_row(sheet, i + 1)) {
        const char *cell = row_cell(&sheet->rows[i], column);
        double value = 0;
        bool flag = false;
        profile.numbers = profile.numbers || is_numeral(cell);
        profile.counter = profile.counter && parse_real(cell, &value) && value == start + seen++;
        profile.flags = profile.flags && parse_switch(cell, &flag);
        profile.constant = profile.constant && strcmp(cell, first) == 0;
        profile.empty = profile.empty && !cell[0];
    }
    return profile;
}

static bool by_headings(Search *search, Error *error) {
    const SheetRow *header = search->header;
    for (ColumnRole role = COLUMN_X; role < COLUMN_ID; role++) {
        size_t column = 0;
        size_t count = count_role(header, role, true, &column);
        count = count ? count : count_role(header, role, false, &column);
        if (count > 1 && role != COLUMN_Z) {
            return bad_input(
                error, "%s:%zu: '%.40s' is one of %zu such columns; choose with --columns X,Y",
                search->sheet->name, header->line, header->cells[column], count);
        }
        search->columns->of[role] = count == 1 ? column + search->shift : NO_COLUMN;
    }
    return true;
}

static bool by_values(Search *search, Error *error) {
    const SheetRow *first = &search->sheet->rows[search->columns->first_row];
    size_t *of = search->columns->of;
    size_t numeric[MOST_GUESSED_COLUMNS];
    Profile profiles[MOST_GUESSED_COLUMNS];
    size_t count = 0;
    for (size_t i = 0; i < first->count && i < 64 && count < MOST_GUESSED_COLUMNS; i++) {
        bool exact = false;
        ColumnRole role =
            search->header ? heading_role(row_cell(search->header, i), &exact) : COLUMN_OTHER;
        Profile profile = profile_of(search, i);
        if (role == COLUMN_CRASHED || (profile.flags && !profile.numbers && count >= 2)) {
            of[COLUMN_CRASHED] = i;
        } else if (profile.numbers && role != COLUMN_ID) {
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
                         search->sheet->name, first->line, count,
                         search->sheet->delimiter == ',' && count > 2
                             ? ". If the commas are decimal marks too, save it with semicolons"
                             : "");
    }
    of[COLUMN_X] = numeric[counter];
    of[COLUMN_Y] = numeric[counter + 1];
    if (tail && !profiles[count - 1].constant) {
        of[COLUMN_CRASHED] = numeric[count - 1];
    }
    return true;
}

static size_t column_named(const Search *search, const char *name) {
    uint64_t number = 0;
    if (parse_whole(name, 1, search->columns->width, &number)) {
        return number - 1;
    }
    for (size_t i = 0; search->header && i < search->header->count; i++) {
        if (key_equal(search->header->cells[i], name)) {
            return i + search->shift;
        }
    }
    return NO_COLUMN;
}

static bool by_choice(Search *search, const char *choice, Error *error) {
    size_t *of = search->columns->of;
    if (search->header && count_role(search->header, COLUMN_CRASHED, false, &of[COLUMN_CRASHED])) {
        of[COLUMN_CRASHED] += search->shift;
    }
    char *copy = copy_text(choice);
    char *rest = copy;
    bool ok = true;
    for (ColumnRole role = COLUMN_X; ok && rest && role <= COLUMN_CRASHED; role++) {
        const char *name = text_trim(strsep(&rest, ","));
        of[role] = column_named(search, name);
        ok = of[role] != NO_COLUMN || bad_input(error, "%s: --columns: there is no column '%.40s'",
                                                search->sheet->name, name);
    }
    if (ok && (rest || of[COLUMN_Y] == NO_COLUMN || of[COLUMN_X] == of[COLUMN_Y])) {
        ok = bad_input(error, "--columns takes X,Y or X,Y,CRASHED, by name or by number from 1");
    }
    free(copy);
    return ok;
}

// Nothing above the data is skipped in silence, and nothing that may be a robot is skipped at all.
static bool check_skipped(const Search *search, bool named, Notes *notes, Error *error) {
    const Sheet *sheet = search->sheet;
    const Columns *columns = search->columns;
    for (size_t i = 0; i < columns->first_row; i++) {
        const SheetRow *row = &sheet->rows[i];
        if (row->comment || (named && row >= search->header)) {
            continue;
        }
        bool x = is_numeral(row_cell(row, columns->of[COLUMN_X]));
        bool y = is_numeral(row_cell(row, columns->of[COLUMN_Y]));
        bool count_only = row->count == 1 && row->numerals == 1 &&
                          strtoul(row->cells[0], NULL, 10) == sheet->count - columns->first_row;
        bool suspect = named ? x && y && row->numerals == row->count
                             : (x || y) && row->count <= columns->width;
        if (suspect && !count_only && !is_preamble(sheet, i)) {
            return bad_input(error,
                             "%s:%zu: neither a robot's x and y nor a heading; mend it, or begin "
                             "the line with # if it is a title",
                             sheet->name, row->line);
        }
        notes_add(notes, "%s:%zu: skipped as a title or heading: '%.40s'", sheet->name, row->line,
                  row->cells[0]);
    }
    return true;
}

bool columns_find(const Sheet *sheet, const char *choice, Columns *columns, Notes *notes,
                  Error *error) {
    *columns = (Columns){.of = {NO_COLUMN, NO_COLUMN, NO_COLUMN, NO_COLUMN}};
    Search search = {.sheet = sheet, .columns = columns};
    bool named = find_named_header(&search);
    if (!named) {
        find_first_data(&search);
    }
    if (columns->first_row >= sheet->count) {
        return bad_input(error,
                         "%s:%zu: no row has two numbers, x and y; if the delimiter is unusual, "
                         "name it with --delimiter",
                         sheet->name, sheet->count ? sheet->rows[sheet->count - 1].line : 1);
    }
    const SheetRow *first = &sheet->rows[columns->first_row];
    if (named && first->count == search.header->count + 1) {
        Profile profile = profile_of(&search, 0);
        search.shift = profile.counter || (!profile.numbers && !profile.empty);
    }
    columns->width = named ? search.header->count + search.shift : first->count;
    bool found = false;
    if (choice) {
        found = by_choice(&search, choice, error);
    } else {
        found = named ? by_headings(&search, error) : by_values(&search, error);
    }
    if (found && !named && !choice && columns->of[COLUMN_CRASHED] != NO_COLUMN) {
        notes_add(notes, "%s: column %zu is taken to say who has crashed; --columns X,Y ignores it",
                  sheet->name, columns->of[COLUMN_CRASHED] + 1);
    }
    return found && check_skipped(&search, named, notes, error);
}
