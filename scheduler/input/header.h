// The top of a sheet: which row names the columns, and where the data begin.
#pragma once

#include "common/notes.h"
#include "scheduler/input/sheet.h"

typedef enum { TOP_ROW_UNKNOWN, TOP_ROW_HEADER, TOP_ROW_DATA } TopRow;

typedef struct {
    const SheetRow *row; // or NULL
    bool certain;        // it names the columns wanted, and is not just the row above the data
    size_t shift;        // 1 if the data begin with a column that has no name, as R's row names do
    size_t first_row;
    size_t width; // a number beyond this has no column to belong to
} Header;

// `choice` is the value of --columns, or NULL.
bool header_find(const Sheet *sheet, TopRow top_row, const char *choice, Header *header,
                 Notes *notes, Error *error);

// "" if the column has none.
const char *header_name(const Header *header, size_t column);

// Such as "column 2 ('y')", for messages.
typedef struct {
    char text[80];
} ColumnLabel;

ColumnLabel column_label(const Header *header, size_t column);

// Nothing above the data is skipped in silence, and nothing that may be a robot is skipped at all.
bool header_check_skipped(const Sheet *sheet, const Header *header, size_t x, size_t y,
                          Notes *notes, Error *error);
