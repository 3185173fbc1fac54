// A text cut into rows and cells, with the delimiter that fits it best.
#pragma once

#include "scheduler/input/text.h"

typedef struct {
    size_t line;
    char **cells; // trimmed; empty ones at the end are dropped
    size_t count;
    size_t numerals; // how many cells are numbers
    bool comment;    // kept only above the data, where it may be the header
} SheetRow;

typedef struct {
    const char *name;
    char delimiter;
    SheetRow *rows; // none is empty
    size_t count;
} Sheet;

// Pass 0 to detect the delimiter. Free the sheet even after a failure.
bool sheet_parse(const Text *text, char delimiter, Sheet *sheet, Error *error);
void sheet_free(Sheet *sheet);

// "" beyond the row's end.
static inline const char *row_cell(const SheetRow *row, size_t column) {
    return column < row->count ? row->cells[column] : "";
}

static inline bool row_is_data(const SheetRow *row) { return !row->comment && row->numerals >= 2; }
