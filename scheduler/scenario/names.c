#include "scheduler/scenario/names.h"

#include "scheduler/scenario/scenario.h"
#include "scheduler/world/action/action.h"

#include <string.h>

bool name_list_add(NameList *list, const char *name) {
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) == 0) {
            return false;
        }
    }
    assert(list->count < MOST_NAMES);
    list->names[list->count++] = name;
    return true;
}

NameList algorithm_names(void) {
    NameList list = {0};
    for (size_t i = 0; ALGORITHMS[i]; i++) {
        name_list_add(&list, ALGORITHMS[i]->name);
    }
    return list;
}

NameList goal_names(void) {
    NameList list = {0};
    for (size_t i = 0; GOALS[i]; i++) {
        name_list_add(&list, GOALS[i]->name);
    }
    return list;
}

NameList action_names(void) {
    NameList list = {0};
    for (size_t i = 0; ACTIONS[i]; i++) {
        name_list_add(&list, ACTIONS[i]->name);
    }
    return list;
}
