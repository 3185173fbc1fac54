// scheduler keygen
#include "common/memory.h"
#include "scheduler/cli/command.h"
#include "scheduler/net/hub.h"

static const Flag FLAGS[] = {
    {"--add-robot", "NAME", "Make NAME.key, one more robot key, and put it on the allow-list"},
    {"--add-control", "NAME", "The same, for one more control key"},
    {NULL, NULL, NULL}};

static Keys new_keys(Role role) {
    Keys keys = {.role = role};
    zcert_t *pair = required(zcert_new());
    snprintf(keys.secret.z85, sizeof keys.secret.z85, "%s", zcert_secret_txt(pair));
    snprintf(keys.public_key.z85, sizeof keys.public_key.z85, "%s", zcert_public_txt(pair));
    zcert_destroy(&pair);
    return keys;
}

static bool finish(FILE *file, const char *path, Error *error) {
    return (file && fclose(file) == 0) ||
           broken(error, "cannot write %s: %s", path, strerror(errno));
}

// Never over an existing file: whatever trusts that key would be locked out.
static bool save(const Keys *keys, const char *path, Error *error) {
    FILE *file = fopen(path, "wxe");
    if (!file) {
        return bad_input(error, "cannot write %s: %s", path, strerror(errno));
    }
    keys_print(keys, file);
    if (!finish(file, path, error)) {
        unlink(path);
        return false;
    }
    return true;
}

static bool make_client(Keys *scheduler, Role role, const char *path, Error *error) {
    Keys keys = new_keys(role);
    keys_add(&keys, ROLE_SCHEDULER, scheduler->public_key);
    keys_add(scheduler, role, keys.public_key);
    bool ok = save(&keys, path, error);
    keys_free(&keys);
    return ok;
}

static bool make_set(const char *folder, Error *error) {
    char *paths[ROLE_COUNT];
    bool ok = mkdir(folder, 0700) == 0 || errno == EEXIST ||
              bad_input(error, "cannot make %s: %s", folder, strerror(errno));
    for (Role role = ROLE_SCHEDULER; role < ROLE_COUNT; role++) {
        paths[role] = format_text("%s/%s.key", folder, ROLE_NAMES[role]);
        ok = ok && (access(paths[role], F_OK) != 0 ||
                    bad_input(error, "%s exists, and keys are never overwritten", paths[role]));
    }
    Keys scheduler = new_keys(ROLE_SCHEDULER);
    bool robot = ok && make_client(&scheduler, ROLE_ROBOT, paths[ROLE_ROBOT], error);
    bool control = robot && make_client(&scheduler, ROLE_CONTROL, paths[ROLE_CONTROL], error);
    ok = control && save(&scheduler, paths[ROLE_SCHEDULER], error);
    if (ok) {
        printf("%s\n%s\n%s\n", paths[ROLE_ROBOT], paths[ROLE_CONTROL], paths[ROLE_SCHEDULER]);
    } else if (robot) { // part of a set would be of no use, and would block the next attempt
        unlink(paths[ROLE_ROBOT]);
        if (control) {
            unlink(paths[ROLE_CONTROL]);
        }
    }
    keys_free(&scheduler);
    for (Role role = ROLE_SCHEDULER; role < ROLE_COUNT; role++) {
        free(paths[role]);
    }
    return ok;
}

// Half a line would spoil the scheduler's own key, so a failure takes it back.
static bool add_to_list(const char *list, const char *name, const Keys *scheduler, Error *error) {
    struct stat before;
    FILE *file = stat(list, &before) == 0 ? fopen(list, "ae") : NULL;
    bool opened = file != NULL;
    if (opened) {
        fprintf(file, "\n# %s\n", name);
        keys_print_known(&scheduler->known[scheduler->known_count - 1], file);
    }
    bool ok = finish(file, list, error);
    if (!ok && opened && truncate(list, before.st_size) != 0) {
        error_prepend(error, "its last line may be cut short");
    }
    return ok;
}

static bool add_client(const char *folder, Role role, const char *name, Error *error) {
    if (!name) {
        return true;
    }
    if (!name[0] ||
        name[strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.")] ||
        strlen(name) > 100) {
        return bad_input(error, "a key's name is letters, digits, '-', '_' and '.', not '%s'",
                         name);
    }
    char *list = format_text("%s/scheduler.key", folder);
    char *path = format_text("%s/%s.key", folder, name);
    Keys scheduler;
    bool ok = keys_load(list, ROLE_SCHEDULER, &scheduler, error) &&
              make_client(&scheduler, role, path, error);
    if (ok && add_to_list(list, name, &scheduler, error)) {
        printf("%s\n", path);
    } else if (ok) {
        unlink(path);
        ok = false;
    }
    keys_free(&scheduler);
    free(list);
    free(path);
    return ok;
}

static int keygen_command(Arguments *arguments) {
    const char *folder = arguments->word_count ? arguments->words[0] : "keys";
    const char *robot = flag_text(arguments, "--add-robot");
    const char *control = flag_text(arguments, "--add-control");
    Error error;
    hub_tame_czmq();
    umask(077);
    bool ok = robot || control ? add_client(folder, ROLE_ROBOT, robot, &error) &&
                                     add_client(folder, ROLE_CONTROL, control, &error)
                               : make_set(folder, &error);
    return ok ? STATUS_OK : error_report(&error);
}

const Command KEYGEN_COMMAND = {"keygen",
                                "[FOLDER]",
                                0,
                                1,
                                "Make CURVE keys for a scheduler, its robots and its controller",
                                "Writes scheduler.key, robot.key and control.key into FOLDER "
                                "(default: keys). Give each to its own "
                                "role with --key.",
                                {{"For a folder that has keys already:", FLAGS}},
                                keygen_command};
