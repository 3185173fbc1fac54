#include "scheduler/input/robot_log.h"

#include "common/memory.h"
#include "scheduler/input/numeral.h"

#include <ctype.h>
#include <string.h>

enum { MOST_NAMED_COLUMNS = 64, MOST_UNNAMED_COLUMNS = 4, SMALLEST_BLOCK = 3 };

static int by_text_and_row(const void *a, const void *b) {
    const RowCell *first = a;
    const RowCell *second = b;
    int order = strcmp(first->text, second->text);
    return order ? order : (first->row > second->row) - (first->row < second->row);
}

RowCell *sorted_cells(const Sheet *sheet, const Header *header, size_t column, size_t *count) {
    RowCell *entries = allocate(sheet->count, sizeof *entries);
    *count = 0;
    for (size_t i = header->first_row; i < sheet->count; i = sheet_next_row(sheet, i + 1)) {
        entries[(*count)++] = (RowCell){.text = row_cell(&sheet->rows[i], column), .row = i};
    }
    qsort(entries, *count, sizeof *entries, by_text_and_row);
    return entries;
}

Variety variety_of(const Sheet *sheet, const Header *header, size_t column) {
    Variety variety = {.column = column, .values = 1};
    RowCell *entries = sorted_cells(sheet, header, column, &variety.rows);
    for (size_t i = 1; i < variety.rows; i++) {
        size_t line = sheet->rows[entries[i].row].line;
        bool same = strcmp(entries[i - 1].text, entries[i].text) == 0;
        variety.values += !same;
        variety.changes += !same || sheet_next_row(sheet, entries[i - 1].row + 1) != entries[i].row;
        if (same && (!variety.repeated || line < variety.again[1])) {
            variety.repeated = entries[i].text;
            variety.again[0] = sheet->rows[entries[i - 1].row].line;
            variety.again[1] = line;
        }
    }
    variety.values = entries[0].text[0] ? variety.values : 0;
    free(entries);
    return variety;
}

static bool mostly_repeats(Variety variety) {
    return variety.values > 1 && 2 * variety.values <= variety.rows;
}

size_t log_time_column(const Sheet *sheet, const Header *header) {
    size_t found = NO_COLUMN;
    for (size_t i = 0; i < header->width && i < MOST_NAMED_COLUMNS; i++) {
        if (names_instant(header_name(header, i))) {
            if (variety_of(sheet, header, i).values > 1) {
                return i;
            }
            found = found == NO_COLUMN ? i : found;
        }
    }
    return found;
}

static bool is_taken(const Columns *columns, size_t column) {
    const size_t *of = columns->of;
    return column == of[COLUMN_X] || column == of[COLUMN_Y] || column == of[COLUMN_Z] ||
           column == of[COLUMN_CRASHED];
}

static bool goes_round(Variety one) {
    return mostly_repeats(one) && one.values >= SMALLEST_BLOCK && one.changes + 1 == one.rows &&
           one.rows % one.values == 0 && one.again[1] - one.again[0] == one.values;
}

// Whatever they are called, two columns that hold every pair of their values once make a log.
static void find_by_values(const Sheet *sheet, const Columns *columns, Log *log) {
    Variety seen[MOST_UNNAMED_COLUMNS];
    size_t count = 0;
    for (size_t i = 0; i < columns->header.width && count < MOST_UNNAMED_COLUMNS; i++) {
        if (is_taken(columns, i)) {
            continue;
        }
        Variety next = seen[count++] = variety_of(sheet, &columns->header, i);
        for (const Variety *other = seen; other < seen + count - 1; other++) {
            if (mostly_repeats(next) && other->values * next.values == next.rows &&
                next.changes + other->changes + 2 ==
                    next.rows + (next.changes < other->changes ? next.values : other->values)) {
                bool counts = isdigit((unsigned char)other->repeated[0]) ||
                              !isdigit((unsigned char)next.repeated[0]);
                log->when = counts ? *other : next;
                log->who = counts ? next : *other;
            }
        }
    }
    // One that goes round and round may be the robots' names, or only their colours.
    for (const Variety *one = seen; one < seen + count && !log->who.values; one++) {
        if (goes_round(*one)) {
            log->who = *one;
            log->may_share_names = true;
        }
    }
}

Log log_of(const Sheet *sheet, const Columns *columns) {
    const Header *header = &columns->header;
    size_t when = log_time_column(sheet, header);
    Log log = {.when.column = NO_COLUMN, .who.column = NO_COLUMN};
    log.when = when == NO_COLUMN ? log.when : variety_of(sheet, header, when);
    for (size_t i = 0; i < header->width && i < MOST_NAMED_COLUMNS; i++) {
        const char *name = header_name(header, i);
        bool index = i == 0 && !name[0] &&
                     (header->row || !is_numeral(row_cell(&sheet->rows[header->first_row], 0)));
        log.may_share_names |= names_group(name);
        if (is_taken(columns, i) || names_instant(name) || !(index || names_robot(name))) {
            continue;
        }
        Variety who = variety_of(sheet, header, i);
        log.has_own_ids |= !who.repeated && !index;
        // One name throughout is one robot's path, unless several rows share an instant.
        if (who.repeated && who.values > log.who.values &&
            (who.values > 1 || (log.when.values > 1 && !log.when.repeated))) {
            log.who = who;
        }
    }
    if (log.has_own_ids && !mostly_repeats(log.who)) {
        log.who = (Variety){.column = NO_COLUMN};
    }
    if (log.when.values < 2 && !log.who.values && !log.has_own_ids && !log.may_share_names) {
        find_by_values(sheet, columns, &log);
    }
    return log;
}

// Blank lines or comments between blocks of one size are how plotting programs part instants.
static void note_blocks(const Sheet *sheet, const Header *header, Notes *notes) {
    size_t size = 0;
    size_t rows = 0;
    size_t line = sheet->rows[header->first_row].line;
    for (size_t i = header->first_row; i < sheet->count; i = sheet_next_row(sheet, i + 1), rows++) {
        bool gap = rows > 0 && sheet->rows[i].line > line + 1;
        size = gap && !size ? rows : size;
        line = sheet->rows[i].line;
        if (size && gap != (rows % size == 0)) {
            return;
        }
    }
    if (size >= SMALLEST_BLOCK && rows % size == 0) {
        notes_add(notes,
                  "%s: all %zu blocks of %zu rows are taken as robots; if each block is an "
                  "instant, keep only one",
                  sheet->name, rows / size, size);
    }
}

bool log_refuse(const Sheet *sheet, const Header *header, const Log *log, Notes *notes,
                Error *error) {
    static const char ADVICE[] = INSTANT_ADVICE ", or take every row as a robot with --instant all";
    bool timed = log->when.values > 1;
    ColumnLabel when = column_label(header, timed ? log->when.column : 0);
    if (log->who.values && !timed && log->has_own_ids) {
        return true; // such as the robots' makes
    }
    if (log->who.values && (timed || (mostly_repeats(log->who) && !log->may_share_names))) {
        return bad_input(error,
                         "%s:%zu: robot '%.40s' is listed more than once, first on line %zu, as in "
                         "a log of several instants%s%s; %s",
                         sheet->name, log->who.again[1], log->who.repeated, log->who.again[0],
                         timed ? ", which are in " : "", timed ? when.text : "", ADVICE);
    }
    if (mostly_repeats(log->when) && !log->has_own_ids) {
        return bad_input(error,
                         "%s:%zu: %s repeats each of %zu instants, as in a log that lists the "
                         "robots more than once; %s",
                         sheet->name, log->when.again[1], when.text, log->when.values, ADVICE);
    }
    if (log->who.values) {
        notes_add(notes, "%s:%zu: '%.40s' is on line %zu too; each row is taken as a robot",
                  sheet->name, log->who.again[1], log->who.repeated, log->who.again[0]);
    } else if (timed && (!log->has_own_ids || mostly_repeats(log->when))) {
        notes_add(notes,
                  "%s: each row is taken as a robot, though %s says that they are of different "
                  "instants, as on one robot's path",
                  sheet->name, when.text);
    } else {
        note_blocks(sheet, header, notes);
    }
    return true;
}
