#include "scheduler/scenario/groups.h"

#include "common/memory.h"
#include "scheduler/input/fields.h"

#include <string.h>

enum { MOST_GROUPS = 10000 };

static bool add_robot(const Node *node, size_t robots, RobotList *list, Error *error) {
    size_t robot = 0;
    if (!field_whole(node, "a robot", 0, SIZE_MAX, &robot, error) || robot >= robots) {
        return node_error(node, error, "there is no robot '%.30s'; they are numbered 0 to %zu",
                          node->text ? node->text : "[...]", robots - 1);
    }
    robot_list_add(list, robot);
    return true;
}

bool robot_list_decode(const Node *node, const char *what, size_t robots, RobotList *list,
                       Error *error) {
    bool ok =
        node->kind != NODE_MAP || node_error(node, error, "%s must be a list of robots", what);
    for (size_t i = 0; ok && i < node->count; i++) {
        ok = add_robot(node->items[i], robots, list, error);
    }
    if (node->kind == NODE_SCALAR && !field_is_empty(node)) {
        char *words = copy_text(node->text);
        char *rest = NULL;
        Node word = *node;
        for (word.text = strtok_r(words, ", []", &rest); ok && word.text && list->count <= robots;
             word.text = strtok_r(NULL, ", []", &rest)) {
            ok = add_robot(&word, robots, list, error);
        }
        free(words);
    }
    robot_list_sort(list);
    for (size_t i = 1; ok && i < list->count; i++) {
        if (list->robots[i] == list->robots[i - 1]) {
            return node_error(node, error, "%s lists robot %zu twice", what, list->robots[i]);
        }
    }
    return ok;
}

// `owners` has each robot's group so far.
static bool decode_group(const Node *name, const Node *robots, const Group **owners, Setup *setup,
                         Error *error) {
    Group *group = &setup->groups[setup->group_count++];
    group->name = label_from(name->kind == NODE_SCALAR ? name->text : "");
    if (!group->name.text[0]) {
        return node_error(name, error, "a group's name must be " LABEL_RULE);
    }
    if (!robot_list_decode(robots, "a group", setup->count, &group->robots, error)) {
        return false;
    }
    for (size_t i = 0; i < group->robots.count; i++) {
        size_t robot = group->robots.robots[i];
        if (owners[robot]) {
            return node_error(robots, error, "robot %zu is in two groups, %s and %s", robot,
                              owners[robot]->name.text, group->name.text);
        }
        owners[robot] = group;
    }
    return group->robots.count > 0 ||
           node_error(name, error, "the group %s has no robot", group->name.text);
}

bool groups_decode(const Node *node, Setup *setup, Error *error) {
    if (field_is_empty(node)) {
        return true;
    }
    if (node->kind != NODE_MAP) {
        return node_error(node, error, "groups must give robots for each name, as {west: [1, 6]}");
    }
    if (node->count / 2 > MOST_GROUPS) {
        return node_error(node, error, "more than the limit of %d groups", MOST_GROUPS);
    }
    setup->groups = allocate(node->count / 2, sizeof(Group));
    const Group **owners = allocate(setup->count, sizeof(Group *));
    bool ok = field_unique_keys(node, error);
    for (size_t i = 0; ok && i < node->count; i += 2) {
        ok = decode_group(node->items[i], node->items[i + 1], owners, setup, error);
    }
    free(owners);
    return ok;
}

bool group_robots(const Node *name, const Setup *setup, RobotList *robots, Error *error) {
    if (name->kind != NODE_SCALAR) {
        return node_error(name, error, "group must be one name");
    }
    for (size_t i = 0; i < setup->group_count; i++) {
        if (strcmp(setup->groups[i].name.text, name->text) == 0) {
            *robots = robot_list_copy(&setup->groups[i].robots);
            return true;
        }
    }
    const char **names = allocate(setup->group_count + 1, sizeof *names);
    for (size_t i = 0; i < setup->group_count; i++) {
        names[i] = setup->groups[i].name.text;
    }
    const char *near = nearest_name(name->text, NAMES(names));
    free(names);
    return node_error(name, error, "the scenario has no group '%.64s'%s%s%s", name->text,
                      near ? "; did you mean '" : "", near ? near : "", near ? "'?" : "");
}
