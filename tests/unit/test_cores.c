// CPU quotas, read from folders that stand in for the kernel's.
#include "common/cores.h"
#include "tests/unit/support.h"

#include <ftw.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>

static const struct {
    size_t cores;
    const char *groups;
    const char *files[4][2];
} MACHINES[] = {
    {2, "0::/\n", {{"cpu.max", "150000 100000\n"}}},
    {1, "0::/\n", {{"cpu.max", "1000 100000\n"}}},
    {SIZE_MAX, "0::/a\n", {{"a/cpu.max", "max 100000\n"}, {"b/cpu.max", "1 1\n"}}},
    {3, "0::/a/b\n", {{"a/cpu.max", "30 10\n"}, {"a/b/cpu.max", "80 10\n"}}},
    {4,
     "3:cpuset:/b\n2:cpuacct,cpu:/docker/a\n0::/\n",
     {{"cpu/cpu.cfs_quota_us", "200000\n"},
      {"cpu/cpu.cfs_period_us", "50000\n"},
      {"cpu/b/cpu.cfs_quota_us", "1\n"},
      {"cpu/b/cpu.cfs_period_us", "1\n"}}},
    {SIZE_MAX, "1:cpu:/\n", {{"cpu/cpu.cfs_quota_us", "-1\n"}, {"cpu/cpu.cfs_period_us", "9\n"}}},
    {SIZE_MAX, "nonsense\n0::/\n", {{"cpu.max", "5"}}}};

static void put(const char *folder, const char *name, const char *text) {
    char *path = format_text("%s/%s", folder, name);
    for (char *slash = path + strlen(folder); (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0700);
    }
    FILE *file = required(fopen(path, "we"));
    fputs(text, file);
    fclose(file);
    free(path);
}

static int discard(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

START_TEST(the_least_quota_above_a_process_counts) {
    char folder[] = "/tmp/conic-cores-XXXXXX";
    required(mkdtemp(folder));
    put(folder, "groups", MACHINES[_i].groups);
    for (size_t i = 0; i < LENGTH_OF(MACHINES->files) && MACHINES[_i].files[i][0]; i++) {
        put(folder, MACHINES[_i].files[i][0], MACHINES[_i].files[i][1]);
    }
    char *groups = format_text("%s/groups", folder);
    size_t cores = cores_in_quota(groups, folder);
    free(groups);
    nftw(folder, discard, 4, FTW_DEPTH | FTW_PHYS);
    ck_assert_uint_eq(cores, MACHINES[_i].cores);
}
END_TEST

void cores_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_least_quota_above_a_process_counts, 0, LENGTH_OF(MACHINES));
}
