#include "scheduler/world/robot_list.h"

#include "common/memory.h"

#include <stdio.h>

static int compare_robots(const void *a, const void *b) {
    size_t left = *(const size_t *)a;
    size_t right = *(const size_t *)b;
    return (left > right) - (left < right);
}

void robot_list_add(RobotList *list, size_t robot) {
    list->robots = grow(list->robots, list->count, sizeof robot);
    list->robots[list->count++] = robot;
}

bool robot_list_has(const RobotList *list, size_t robot) {
    return list->count && bsearch(&robot, list->robots, list->count, sizeof robot, compare_robots);
}

void robot_list_sort(RobotList *list) {
    if (list->count > 1) {
        qsort(list->robots, list->count, sizeof(size_t), compare_robots);
    }
}

RobotList robot_list_copy(const RobotList *list) {
    return (RobotList){copy_items(list->robots, list->count, sizeof(size_t)), list->count};
}

RobotNames robot_names(const size_t *robots, size_t count) {
    enum { MOST_NAMED = 12 };
    RobotNames names = {""};
    size_t used = 0;
    for (size_t i = 0; i < count && i <= MOST_NAMED; i++) {
        bool rest = i == MOST_NAMED && count > i + 1;
        const char *joint = rest || i + 1 == count ? " and " : ", ";
        used += (size_t)snprintf(names.text + used, sizeof names.text - used, "%s%zu%s",
                                 i ? joint : "", rest ? count - i : robots[i], rest ? " more" : "");
    }
    return names;
}
