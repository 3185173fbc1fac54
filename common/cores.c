#include "common/cores.h"

#include "common/memory.h"

#include <math.h>
#include <sched.h>
#include <stdint.h>
#include <string.h>

// The number in that word of the file's first line, or 0.
static double number_in(const char *folder, const char *name, size_t word) {
    char line[64] = "";
    char *path = format_text("%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    free(path);
    char *at = file ? fgets(line, sizeof line, file) : NULL;
    double number = 0;
    for (size_t i = 0; at && i <= word; i++) {
        number = strtod(at, &at);
    }
    if (file) {
        fclose(file);
    }
    return number;
}

// No quota is written "max" in version 2, and -1 in version 1.
static double quota_of(const char *folder, bool version_2) {
    double time = number_in(folder, version_2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    return time > 0
               ? time / number_in(folder, version_2 ? "cpu.max" : "cpu.cfs_period_us", version_2)
               : INFINITY;
}

// A container may be told its group's whole path, yet have that group mounted as the top one.
static double least_quota(const char *mount, const char *group, bool version_2) {
    char *folder = format_text("%s%s%s", mount, version_2 ? "" : "/cpu", group);
    char *path = folder + strlen(folder) - strlen(group);
    double least = quota_of(folder, version_2);
    for (char *slash = NULL; (slash = strrchr(path, '/'));) {
        *slash = '\0';
        least = fmin(least, quota_of(folder, version_2));
    }
    free(folder);
    return least;
}

size_t cores_in_quota(const char *groups, const char *mount) {
    double least = INFINITY;
    char line[4096];
    FILE *file = fopen(groups, "re");
    while (file && fgets(line, sizeof line, file)) { // NUMBER:CONTROLLER,...:GROUP
        char *group = line;
        line[strcspn(line, "\n")] = '\0';
        strsep(&group, ":");
        char *controllers = strsep(&group, ":");
        for (const char *name = NULL; group && (name = strsep(&controllers, ","));) {
            if (!name[0] || strcmp(name, "cpu") == 0) {
                least = fmin(least, least_quota(mount, group, !name[0]));
            }
        }
    }
    if (file) {
        fclose(file);
    }
    return least > 0 && least < CPU_SETSIZE ? (size_t)ceil(least) : SIZE_MAX;
}

size_t usable_cores(void) {
    cpu_set_t set;
    size_t cores = sched_getaffinity(0, sizeof set, &set) == 0 ? (size_t)CPU_COUNT(&set) : 1;
    size_t quota = cores_in_quota("/proc/self/cgroup", "/sys/fs/cgroup");
    return quota < cores ? quota : cores;
}
