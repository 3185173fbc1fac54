// The names in the tables of algorithms, goals and actions, as field_choice() and its like want
// them.
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { MOST_NAMES = 100 };

typedef struct {
    const char *names[MOST_NAMES + 1]; // ends with NULL
    size_t count;
} NameList;

NameList algorithm_names(void);
NameList goal_names(void);
NameList action_names(void);

// False if it is there already.
bool name_list_add(NameList *list, const char *name);
