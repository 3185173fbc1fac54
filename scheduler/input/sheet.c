#include "scheduler/input/sheet.h"

#include "common/memory.h"
#include "scheduler/input/numeral.h"
#include "scheduler/input/tuple.h"

static size_t numerals_in(const char *cell) {
    return is_numeral(cell) ? 1 : 2 * (size_t)is_tuple_cell(cell);
}

SheetRow *sheet_add_row(Sheet *sheet, size_t line) {
    sheet->rows = grow(sheet->rows, sheet->count, sizeof(SheetRow));
    sheet->rows[sheet->count] = (SheetRow){.line = line};
    return &sheet->rows[sheet->count++];
}

void row_set_cell(SheetRow *row, size_t column, char *cell) {
    if (column < row->count) {
        row->numerals -= numerals_in(row->cells[column]);
        free(row->cells[column]);
    }
    for (; row->count <= column; row->count++) {
        row->cells = grow(row->cells, row->count, sizeof cell);
        row->cells[row->count] = row->count < column ? copy_text("") : NULL;
    }
    row->cells[column] = cell;
    row->numerals += numerals_in(cell);
}

size_t sheet_next_row(const Sheet *sheet, size_t row) {
    while (row < sheet->count && sheet->rows[row].comment) {
        row++;
    }
    return row;
}

size_t sheet_rows_from(const Sheet *sheet, size_t first) {
    size_t count = 0;
    for (size_t i = first; i < sheet->count; i++) {
        count += !sheet->rows[i].comment;
    }
    return count;
}

void sheet_transpose(Sheet *sheet) {
    Sheet turned = {sheet->name, sheet->delimiter};
    size_t column = 0;
    for (size_t i = sheet_next_row(sheet, 0); i < sheet->count; i = sheet_next_row(sheet, i + 1)) {
        const SheetRow *row = &sheet->rows[i];
        for (size_t j = 0; j < row->count; j++) {
            SheetRow *to = j < turned.count ? &turned.rows[j] : sheet_add_row(&turned, row->line);
            row_set_cell(to, column, copy_text(row->cells[j]));
        }
        column++;
    }
    sheet_free(sheet);
    *sheet = turned;
}

void row_free(SheetRow *row) {
    for (size_t i = 0; i < row->count; i++) {
        free(row->cells[i]);
    }
    free(row->cells);
    *row = (SheetRow){0};
}

void sheet_free(Sheet *sheet) {
    for (size_t i = 0; i < sheet->count; i++) {
        row_free(&sheet->rows[i]);
    }
    free(sheet->rows);
    sheet->rows = NULL;
    sheet->count = 0;
}
