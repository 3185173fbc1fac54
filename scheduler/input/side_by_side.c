#include "scheduler/input/side_by_side.h"

#include "common/memory.h"
#include "scheduler/input/instants.h"
#include "scheduler/input/tuple.h"

// The columns that hold one thing, robot after robot.
typedef struct {
    size_t *columns;
    size_t count;
} Series;

static bool is_under(const Sheet *sheet, const Header *header, size_t column, const char *title) {
    bool found = false;
    for (const SheetRow *row = sheet->rows; header->row && row < header->row; row++) {
        found |= strcasecmp(row_cell(row, column), title) == 0;
    }
    return found;
}

// Rows above the header may say that an X is of a rotation, or of a marker on a body.
static bool is_robots(const Sheet *sheet, const Header *header, size_t column, bool has_bodies) {
    return !is_under(sheet, header, column, "Rotation") &&
           (!has_bodies || is_under(sheet, header, column, "Rigid Body"));
}

static Series series_of(const Sheet *sheet, const Header *header, ColumnRole role) {
    Series series = {.columns = allocate(header->width, sizeof(size_t))};
    bool has_bodies = false;
    size_t best = NO_COLUMN;
    NameFit fit = FIT_LOOSE;
    for (size_t i = 0; i < header->width; i++) {
        ColumnName name = column_name(header_name(header, i));
        bool point = is_tuple_cell(row_cell(&sheet->rows[header->first_row], i));
        has_bodies |= is_under(sheet, header, i, "Rigid Body");
        if (!name.elsewhere &&
            (role == COLUMN_POINT ? point && name.role != COLUMN_NOT_A_PLACE : name.role == role)) {
            series.columns[series.count++] = i;
            best = best == NO_COLUMN || name.fit > fit ? i : best;
            fit = best == i ? name.fit : fit;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < series.count; i++) {
        const char *name = header_name(header, series.columns[i]);
        series.columns[kept] = series.columns[i];
        kept += (column_name(name).fit == fit ||
                 names_differ_by_number(name, header_name(header, best))) &&
                is_robots(sheet, header, series.columns[i], has_bodies);
    }
    series.count = kept;
    return series;
}

static bool unfold(const Sheet *sheet, const Header *header, const Series axes[3], size_t width,
                   const TableOptions *options, Sheet *robots, Error *error) {
    size_t index = 0;
    if (!instants_find_row(sheet, header, options->instant, &index, error)) {
        return false;
    }
    const SheetRow *from = &sheet->rows[index];
    bool level = true;
    for (size_t robot = 0; robot <= axes->count; robot++) {
        SheetRow *row = sheet_add_row(robots, from->line);
        for (size_t axis = 0; axis < width; axis++) {
            const char *const names[] = {width == 1 ? "point" : "x", "y", "z"};
            const char *cell = robot ? row_cell(from, axes[axis].columns[robot - 1]) : names[axis];
            row_set_cell(row, axis, copy_text(cell));
        }
        level &= robot == 0 || strcmp(row_cell(row, 2), row_cell(&robots->rows[1], 2)) == 0;
    }
    return level || options->columns ||
           bad_input(error,
                     "%s:%zu: the robots differ in z; name the axes of the floor with --columns "
                     "x,y, or with --columns x,z if y is up",
                     sheet->name, from->line);
}

bool side_by_side_unfold(const Sheet *sheet, const Header *header, const TableOptions *options,
                         Sheet *robots, Notes *notes, Error *error) {
    *robots = (Sheet){.name = sheet->name, .delimiter = sheet->delimiter};
    Series axes[3] = {series_of(sheet, header, COLUMN_X), series_of(sheet, header, COLUMN_Y),
                      series_of(sheet, header, COLUMN_Z)};
    size_t width = axes[2].count == axes[0].count ? 3 : 2;
    if (axes[0].count == 0) {
        free(axes[0].columns);
        axes[0] = series_of(sheet, header, COLUMN_POINT);
        width = 1;
    }
    size_t count = width == 1 || axes[0].count == axes[1].count ? axes[0].count : 0;
    bool timed = count > 1 && log_time_column(sheet, header) != NO_COLUMN;
    // Two pairs are as likely a start and an end. Columns chosen among instants are one robot's
    // path.
    bool plain = count > 2 ? timed || !options->columns : timed && !options->columns;
    bool ok = true;
    if (count > 1 && options->instant && !instant_is_all(options->instant)) {
        notes_add(notes, "%s: %zu robots are taken from one row, the first from %s", sheet->name,
                  count, column_label(header, axes->columns[0]).text);
        ok = unfold(sheet, header, axes, width, options, robots, error);
    } else if (plain && !options->instant) {
        ok = bad_input(error,
                       "%s:%zu: each row has %zu places, as if it were one instant of several "
                       "robots; " INSTANT_ADVICE ". If each row is a robot, say --instant all and "
                       "choose with --columns",
                       sheet->name, sheet->rows[header->first_row].line, count);
    }
    for (size_t axis = 0; axis < 3; axis++) {
        free(axes[axis].columns);
    }
    return ok;
}
