#include "scheduler/scenario/names.h"

#include <assert.h>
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
