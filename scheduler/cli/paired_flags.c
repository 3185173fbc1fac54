#include "scheduler/cli/paired_flags.h"

#include "common/memory.h"
#include "scheduler/suite/discovery.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// Each says who computes the moves, so any of them overrules the others.
static const char *const ROBOT_FLAGS[] = {"--program", "--plugin", "--robot-command", "--algorithm",
                                          "--no-spawn"};

typedef struct {
    const FlagGroup *groups;
    Arguments *arguments;
    char *folder; // absolute
    Node *found;  // a map, as the command line's is
} Pairing;

static bool takes_command(const Flag *flag) { return strcmp(flag->value, "COMMAND") == 0; }

// NULL unless the flag takes a command or a file.
static const Flag *flag_named(const FlagGroup *groups, const char *name) {
    for (; groups->flags; groups++) {
        for (const Flag *flag = groups->flags; flag->name; flag++) {
            if (strcmp(flag->name, name) == 0 && flag->value &&
                (takes_command(flag) || strncmp(flag->value, "FILE", strlen("FILE")) == 0)) {
                return flag;
            }
        }
    }
    return NULL;
}

static bool is_overruled(const Arguments *arguments, const char *name) {
    bool brings_robots = false;
    bool has_robots = false;
    for (size_t i = 0; i < LENGTH_OF(ROBOT_FLAGS); i++) {
        brings_robots |= strcmp(name, ROBOT_FLAGS[i]) == 0;
        has_robots |= flag_given(arguments, ROBOT_FLAGS[i]);
    }
    return flag_given(arguments, name) || (brings_robots && has_robots);
}

// The value, as it must be written to mean the same from any folder. The caller frees it.
static char *anchored(const Flag *flag, const char *value, const char *folder) {
    if (!takes_command(flag)) {
        return value[0] == '/' ? copy_text(value) : format_text("%s/%s", folder, value);
    }
    Draft draft;
    FILE *file = draft_open(&draft);
    fputs("cd '", file);
    for (const char *at = folder; *at; at++) {
        fprintf(file, "%s%c", *at == '\'' ? "'\\'" : "", *at); // a quote becomes '\''
    }
    fprintf(file, "' || exit; %s", value);
    return draft_close(&draft);
}

static bool take_line(Pairing *self, char *line, Error *error) {
    const char *name = strsep(&line, " \t=");
    const char *value = line ? text_trim(line) : "";
    const Flag *flag = flag_named(self->groups, name);
    if (!flag || !value[0]) {
        return bad_input(error,
                         "expected a flag and its command or file, such as `--program ./mine.py`; "
                         "'%s' %s",
                         name, flag ? "has none" : "is no such flag");
    }
    if (!is_overruled(self->arguments, name)) {
        Document *flags = &self->arguments->flags;
        char *whole = anchored(flag, value, self->folder);
        node_append(self->found, document_scalar(flags, flag->name, flag->name, 0));
        node_append(self->found, document_scalar(flags, whole, flag->name, 0));
        free(whole);
    }
    return true;
}

// In a folder such as /tmp, anybody could put one beside a scenario of yours.
static bool is_trusted(const char *path, const char *scenario, Error *error) {
    struct stat flags;
    struct stat link;
    struct stat owner;
    if (lstat(path, &link) != 0 || stat(path, &flags) != 0 || stat(scenario, &owner) != 0) {
        return bad_input(error, "cannot read %s: %s", path, strerror(errno));
    }
    if (!S_ISREG(flags.st_mode)) {
        return bad_input(error, "cannot read %s: it is not a regular file", path);
    }
    return link.st_uid == geteuid() || link.st_uid == owner.st_uid ||
           bad_input(error, "%s belongs neither to you nor to the scenario's owner", path);
}

static bool take_file(Pairing *self, const char *path, Error *error) {
    Text text;
    bool ok = text_load(path, NULL, &text, error);
    char *rest = text.content;
    char *line = NULL;
    for (size_t number = 1; ok && (line = text_next_line(&rest)); number++) {
        line = text_trim(line);
        ok = !line[0] || line[0] == '#' || take_line(self, line, error) ||
             error_within(error, "%s:%zu", path, number);
    }
    text_free(&text);
    for (size_t i = 0; ok && i < self->found->count; i++) {
        node_append(self->arguments->flags.root, self->found->items[i]);
    }
    return ok;
}

bool paired_flags_add(const char *scenario, const FlagGroup *groups, Arguments *arguments,
                      Error *error) {
    char *path = format_text("%.*s.flags", (int)length_less_ending(scenario), scenario);
    bool ok = true;
    if (lstat(path, &(struct stat){0}) == 0 || (errno != ENOENT && errno != ENAMETOOLONG)) {
        const char *slash = strrchr(path, '/');
        char *folder = format_text("%.*s.", slash ? (int)(slash + 1 - path) : 0, path);
        Pairing self = {.groups = groups,
                        .arguments = arguments,
                        .folder = real_path(folder),
                        .found = document_add(&arguments->flags, NODE_MAP, scenario, 0)};
        ok = is_trusted(path, scenario, error) && take_file(&self, path, error);
        free(self.folder);
        free(folder);
    }
    free(path);
    return ok;
}
