#include "common/process_tree.h"

#include "common/memory.h"

#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    pid_t *pids;
    size_t count;
} Processes;

static void add(Processes *list, pid_t pid) {
    list->pids = grow(list->pids, list->count, sizeof pid);
    list->pids[list->count++] = pid;
}

pid_t process_parent(pid_t process) {
    char text[256];
    snprintf(text, sizeof text, "/proc/%d/stat", process);
    FILE *file = fopen(text, "re");
    if (!file) {
        return 0;
    }
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    const char *name_end = strrchr(text, ')'); // then " S PARENT"
    return name_end && strlen(name_end) > 4 ? (pid_t)strtol(name_end + 4, NULL, 10) : 0;
}

static void add_children_of_thread(Processes *list, pid_t process, pid_t thread) {
    char word[64];
    snprintf(word, sizeof word, "/proc/%d/task/%d/children", process, thread);
    FILE *file = fopen(word, "re");
    while (file && fscanf(file, "%15s", word) == 1) {
        add(list, (pid_t)strtol(word, NULL, 10));
    }
    if (file) {
        fclose(file);
    }
}

// Where the kernel does not list each thread's children, every process has to be asked.
static void add_children(Processes *list, pid_t parent) {
    bool listed = access("/proc/thread-self/children", R_OK) == 0;
    char threads[32];
    snprintf(threads, sizeof threads, "/proc/%d/task", parent);
    DIR *folder = opendir(listed ? threads : "/proc");
    for (const struct dirent *entry = NULL; folder && (entry = readdir(folder));) {
        pid_t id = (pid_t)strtol(entry->d_name, NULL, 10);
        if (id > 0 && listed) {
            add_children_of_thread(list, parent, id);
        } else if (id > 0 && process_parent(id) == parent) {
            add(list, id);
        }
    }
    if (folder) {
        closedir(folder);
    }
}

size_t process_signal_descendants(pid_t root, int signal) {
    Processes found = {0};
    add_children(&found, root);
    size_t reached = 0;
    for (size_t i = 0; i < found.count; i++) {
        add_children(&found, found.pids[i]);
        reached += kill(found.pids[i], signal) == 0;
    }
    free(found.pids);
    return reached;
}
