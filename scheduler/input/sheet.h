// Rows of cells, each row with its line.
#pragma once

#include "common/error.h"

enum { MOST_CELLS = 4000000 };

typedef struct {
    size_t line;
    char **cells; // trimmed; empty ones at the end are dropped
    size_t count;
    size_t numerals; // how many numbers the cells hold; a point such as "(1, 2)" is two
    bool comment;    // kept where it may be the header, or has the numbers for a robot
    bool ends_blank; // it had more cells, all empty
    bool quoted;     // its first cell is
    bool tagged;     // its first cell is like "#3", which may be a name and not a comment
} SheetRow;

typedef struct {
    const char *name;
    char delimiter;
    SheetRow *rows;
    size_t count;
} Sheet;

void sheet_free(Sheet *sheet);
void row_free(SheetRow *row);

// For building one. The row is good until the next is added, and takes the cell for its own.
SheetRow *sheet_add_row(Sheet *sheet, size_t line);
void row_set_cell(SheetRow *row, size_t column, char *cell);

// Makes each column a row, and drops the comments.
void sheet_transpose(Sheet *sheet);

// The first row from `row` on that is no comment, or the count of rows.
size_t sheet_next_row(const Sheet *sheet, size_t row);

// How many rows from `first` on are no comments.
size_t sheet_rows_from(const Sheet *sheet, size_t first);

// "" beyond the row's end.
static inline const char *row_cell(const SheetRow *row, size_t column) {
    return column < row->count ? row->cells[column] : "";
}

static inline bool row_is_data(const SheetRow *row) { return !row->comment && row->numerals >= 2; }
