#include "scheduler/input/tree_sheet.h"

#include "common/memory.h"
#include "scheduler/input/column_name.h"
#include "scheduler/input/fields.h"

#include <string.h>

enum { MOST_KEYS = 200 };

static size_t stride_of(const Node *node) { return node->kind == NODE_MAP ? 2 : 1; }

static const char *scalar_text(const Node *node) {
    if (node->kind != NODE_SCALAR) {
        return node->kind == NODE_LIST ? "[...]" : "{...}";
    }
    return field_is_empty(node) ? "" : node->text;
}

// A short list may be a point, which a cell holds as it is written.
static char *cell_of(const Node *node) {
    if (node->kind != NODE_LIST || node->count < 2 || node->count > 3) {
        return copy_text(scalar_text(node));
    }
    return format_text("[%s, %s%s%s]", scalar_text(node->items[0]), scalar_text(node->items[1]),
                       node->count == 3 ? ", " : "",
                       node->count == 3 ? scalar_text(node->items[2]) : "");
}

static bool add_list(const Node *list, Sheet *sheet, Error *error) {
    if (list->kind != NODE_LIST) {
        return node_error(list, error, "a robot must be a list such as [x, y], not '%.40s'",
                          scalar_text(list));
    }
    if (sheet->count > 0 && list->count != sheet->rows[0].count) {
        return node_error(list, error, "%zu values here, and %zu before", list->count,
                          sheet->rows[0].count);
    }
    SheetRow *row = sheet_add_row(sheet, list->line);
    for (size_t i = 0; i < list->count; i++) {
        row_set_cell(row, i, cell_of(list->items[i]));
    }
    return true;
}

bool sheet_from_rows(const Node *header, const Node *rows, Sheet *sheet, Error *error) {
    bool ok = !header || add_list(header, sheet, error);
    for (size_t i = stride_of(rows) - 1; ok && i < rows->count; i += stride_of(rows)) {
        ok = add_list(rows->items[i], sheet, error);
    }
    return ok;
}

static bool add_value(const char *name, const Node *value, Sheet *sheet, Error *error) {
    SheetRow *header = &sheet->rows[0];
    size_t column = 0;
    while (column < header->count && strcmp(header->cells[column], name) != 0) {
        column++;
    }
    if (column == MOST_KEYS) {
        return node_error(value, error, "more than the limit of %d different keys", MOST_KEYS);
    }
    if (column == header->count) {
        row_set_cell(header, column, copy_text(name));
    }
    row_set_cell(&sheet->rows[sheet->count - 1], column, cell_of(value));
    return true;
}

// NOLINTNEXTLINE(misc-no-recursion): a document's depth is bounded
static bool add_record(const char *prefix, const Node *record, Sheet *sheet, Error *error) {
    bool ok = field_unique_keys(record, error);
    for (size_t i = 0; ok && i < record->count; i += 2) {
        const Node *value = record->items[i + 1];
        char *name =
            format_text("%.200s%s%.200s", prefix, *prefix ? "." : "", record->items[i]->text);
        ok = value->kind == NODE_MAP ? add_record(name, value, sheet, error)
                                     : add_value(name, value, sheet, error);
        free(name);
    }
    return ok;
}

bool sheet_from_records(const Node *records, Sheet *sheet, Error *error) {
    size_t stride = stride_of(records);
    size_t cells = 0;
    sheet_add_row(sheet, records->items[stride - 1]->line);
    for (size_t i = stride - 1; i < records->count; i += stride) {
        const Node *record = records->items[i];
        if (record->kind != NODE_MAP) {
            return node_error(record, error, "a robot must be a map, as the first is, not '%.40s'",
                              scalar_text(record));
        }
        sheet_add_row(sheet, record->line);
        if (!add_record("", record, sheet, error)) {
            return false;
        }
        cells += sheet->rows[sheet->count - 1].count;
        if (cells > MOST_CELLS) {
            return node_error(record, error, "more than the limit of %d cells", MOST_CELLS);
        }
    }
    return true;
}

// Columns go together only if they have the same length and, where they are maps, the same index.
static bool same_index(const Node *a, const Node *b) {
    bool same = a->kind == b->kind && a->count == b->count;
    for (size_t i = 0; same && a->kind == NODE_MAP && i < a->count; i += 2) {
        same = strcmp(a->items[i]->text, b->items[i]->text) == 0;
    }
    return same;
}

static size_t first_column(const Node *columns) {
    size_t found = 0;
    for (size_t i = columns->count; i > 0; i -= 2) {
        bool is_x = column_name(columns->items[i - 2]->text).role == COLUMN_X;
        if (columns->items[i - 1]->kind != NODE_SCALAR && (is_x || !found)) {
            found = i - 1;
        }
    }
    return found;
}

bool sheet_from_columns(const Node *columns, Sheet *sheet, Error *error) {
    size_t first = first_column(columns);
    const Node *model = columns->items[first];
    size_t stride = stride_of(model);
    sheet_add_row(sheet, columns->line);
    for (size_t i = stride - 1; i < model->count; i += stride) {
        sheet_add_row(sheet, model->items[i]->line);
    }
    for (size_t i = 0; i < columns->count; i += 2) {
        const char *name = columns->items[i]->text;
        const Node *values = columns->items[i + 1];
        size_t column = sheet->rows[0].count;
        if (same_index(model, values)) {
            row_set_cell(&sheet->rows[0], column, copy_text(name));
            for (size_t row = 1; row < sheet->count; row++) {
                row_set_cell(&sheet->rows[row], column, cell_of(values->items[row * stride - 1]));
            }
        } else if (values->kind != NODE_SCALAR && column_name(name).role <= COLUMN_Z) {
            return node_error(values, error,
                              "'%.40s' must have one value for each of the %zu in '%.40s'", name,
                              sheet->count - 1, columns->items[first - 1]->text);
        }
    }
    return field_unique_keys(model, error);
}
