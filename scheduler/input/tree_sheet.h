// Lists and maps of a document laid out as a sheet, so that they are read as any table is.
// Each fills an empty sheet, which is to be freed even after a failure.
#pragma once

#include "scheduler/input/document.h"
#include "scheduler/input/sheet.h"

// A list or a map of lists, one for each robot. `header` is a list of names, or NULL.
bool sheet_from_rows(const Node *header, const Node *rows, Sheet *sheet, Error *error);

// A list or a map of maps, one for each robot. The header holds every key, nested ones as "a.b".
bool sheet_from_records(const Node *records, Sheet *sheet, Error *error);

// A map from each column's name to its values, which are a list or a map from index to value.
bool sheet_from_columns(const Node *columns, Sheet *sheet, Error *error);
