// Sets of robots, by number.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t *robots; // rising, with no repeats
    size_t count;
} RobotList;

// For a list that began empty, and was only ever grown by this function.
void robot_list_add(RobotList *list, size_t robot);

bool robot_list_has(const RobotList *list, size_t robot);
void robot_list_sort(RobotList *list);
RobotList robot_list_copy(const RobotList *list);

// "3", "3 and 5", "3, 5 and 8", or the first few "and 40 more".
typedef struct {
    char text[160];
} RobotNames;

RobotNames robot_names(const size_t *robots, size_t count);
