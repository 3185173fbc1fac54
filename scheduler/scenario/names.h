// A list of names that is put together from several tables, as field_choice() and its like want it.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MOST_NAMES = 100 };

typedef struct {
    const char *names[MOST_NAMES + 1]; // ends with NULL
    size_t count;
} NameList;

// False if it is there already.
bool name_list_add(NameList *list, const char *name);
