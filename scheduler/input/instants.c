#include "scheduler/input/instants.h"

#include "common/memory.h"
#include "scheduler/input/numeral.h"

static bool read_time(const char *cell, double *time) {
    return numeral_parse(cell, '.', time) || numeral_parse(cell, ',', time);
}

static bool same_time(const char *a, const char *b) {
    double times[2] = {0, 1};
    // Nanoseconds since 1970 have more digits than a double.
    return strcmp(a, b) == 0 || (read_time(a, &times[0]) && read_time(b, &times[1]) &&
                                 times[0] == times[1] && times[0] < 0x1p53);
}

static bool is_end(const char *instant) {
    return strcasecmp(instant, "first") == 0 || strcasecmp(instant, "last") == 0;
}

// Whether `row` is a better first or last than an earlier one. Times that are not numbers are
// taken to be in order.
static bool outdoes(const Sheet *sheet, size_t when, const char *end, size_t row, size_t earlier) {
    double times[2] = {0, 0};
    bool back = read_time(row_cell(&sheet->rows[row], when), &times[0]) &&
                read_time(row_cell(&sheet->rows[earlier], when), &times[1]) && times[0] < times[1];
    return back == (strcasecmp(end, "first") == 0);
}

static bool find_row(const Sheet *sheet, const Header *header, size_t when, const char *instant,
                     size_t *row, Error *error) {
    *row = header->first_row;
    for (size_t i = *row; i < sheet->count; i = sheet_next_row(sheet, i + 1)) {
        if (is_end(instant)) {
            *row = outdoes(sheet, when, instant, i, *row) ? i : *row;
        } else if (when != NO_COLUMN && same_time(row_cell(&sheet->rows[i], when), instant)) {
            *row = i;
            return true;
        }
    }
    return is_end(instant) ||
           bad_input(error, "%s: --instant: there is no '%.40s' in %s; try first or last",
                     sheet->name, instant,
                     when == NO_COLUMN ? "a column of times" : column_label(header, when).text);
}

bool instants_find_row(const Sheet *sheet, const Header *header, const char *instant, size_t *row,
                       Error *error) {
    return find_row(sheet, header, log_time_column(sheet, header), instant, row, error);
}

// Robots seldom report at the very same time, so each has a first and a last row of its own.
static void keep_ends(Sheet *sheet, const Header *header, const Log *log, const char *end) {
    size_t count = 0;
    RowCell *entries = sorted_cells(sheet, header, log->who.column, &count);
    for (size_t i = 1, best = 0; i < count; i++) {
        bool same = strcmp(entries[i].text, entries[best].text) == 0;
        bool better =
            !same || outdoes(sheet, log->when.column, end, entries[i].row, entries[best].row);
        sheet->rows[entries[better ? best : i].row].comment = same;
        best = better ? i : best;
    }
    free(entries);
}

bool instants_settle(Sheet *sheet, Columns *columns, const char *instant, Notes *notes,
                     Error *error) {
    Header *header = &columns->header;
    if (instant_is_all(instant)) {
        return true;
    }
    Log log = log_of(sheet, columns);
    size_t when = log.when.column;
    size_t row = 0;
    if (!instant || (when == NO_COLUMN && !log.who.values && is_end(instant))) {
        return log_refuse(sheet, header, &log, notes, error);
    }
    if (!find_row(sheet, header, when, instant, &row, error)) {
        return false;
    }
    bool by_robot = log.who.values && is_end(instant);
    if (by_robot) {
        keep_ends(sheet, header, &log, instant);
    }
    const char *time = row_cell(&sheet->rows[row], when);
    size_t kept = 0;
    size_t at_other_times = 0;
    for (size_t i = sheet_next_row(sheet, header->first_row); i < sheet->count;
         i = sheet_next_row(sheet, i + 1)) {
        bool other = !same_time(row_cell(&sheet->rows[i], when), time);
        sheet->rows[i].comment = other && !by_robot;
        kept += !sheet->rows[i].comment;
        at_other_times += other && by_robot;
    }
    header->first_row = sheet_next_row(sheet, header->first_row);
    if (when != NO_COLUMN) {
        notes_add(notes, "%s: %zu of the %zu rows are taken, where %s is %.40s%s", sheet->name,
                  kept, log.when.rows, column_label(header, when).text, time,
                  at_other_times ? " or as near to that as a robot has a row" : "");
    }
    Variety who = log.who.values ? variety_of(sheet, header, log.who.column) : log.who;
    return !who.repeated ||
           bad_input(error, "%s:%zu: robot '%.40s' is on line %zu too, at the same instant",
                     sheet->name, who.again[1], who.repeated, who.again[0]);
}
