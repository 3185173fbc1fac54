#include "scheduler/web/live_page.h"

#include "common/log.h"
#include "common/memory.h"
#include "scheduler/render/player.h"
#include "scheduler/scenario/keys.h"
#include "scheduler/web/canvas_scenario.h"
#include "scheduler/web/http_server.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

// Embedded at build time.
extern const char PAGE_CONNECTION_JS[], PAGE_FORM_JS[], PAGE_EDITOR_JS[], PAGE_ADVERSARY_JS[],
    PAGE_LIVE_JS[];

enum { LONGEST_WAIT_SECONDS = 10 };

struct LivePage {
    LivePageOptions options;
    Routes routes;
    HttpServer *http;
};

static bool draw_token(Routes *routes, Error *error) {
    unsigned char bytes[TOKEN_LENGTH / 2];
    if (getrandom(bytes, sizeof bytes, 0) != (ssize_t)sizeof bytes) {
        return broken(error, "cannot draw a token for the view: %s", strerror(errno));
    }
    for (size_t i = 0; i < sizeof bytes; i++) {
        snprintf(routes->token + 2 * i, 3, "%02x", bytes[i]);
    }
    return true;
}

// The goals and invariants that it is a key of; none if it is every scenario's.
static json_t *owners_of(const KeyRow *key) {
    json_t *owners = json_array();
    for (size_t i = 0; GOALS[i]; i++) {
        if (key_named(GOALS[i]->keys, key->name)) {
            json_array_append_new(owners, json_string(GOALS[i]->name));
        }
    }
    for (size_t i = 0; INVARIANTS[i]; i++) {
        if (key_named(INVARIANTS[i]->keys, key->name)) {
            json_array_append_new(owners, json_string(INVARIANTS[i]->name));
        }
    }
    return owners;
}

static json_t *fields_to_json(void) {
    json_t *fields = json_array();
    for (const KeyRow *key = key_table(); key->name; key++) {
        if (key->label) {
            json_t *words = key->words ? json_array() : NULL;
            for (const char *const *word = key->words; word && *word; word++) {
                json_array_append_new(words, json_string(*word));
            }
            json_array_append_new(fields,
                                  json_pack("{ss ss ss* ss* so* sb so}", "name", key->name, "label",
                                            key->label, "blank", key->blank, "help", key->help,
                                            "words", words, "isSwitch", key->kind == KEY_SWITCH,
                                            "owners", owners_of(key)));
        }
    }
    return fields;
}

static char *page_text(const LivePage *self) {
    const char *const scripts[] = {PAGE_CONNECTION_JS, PAGE_FORM_JS, PAGE_EDITOR_JS,
                                   PAGE_ADVERSARY_JS,  PAGE_LIVE_JS, NULL};
    json_t *film = json_pack("{s{sb si so so}}", "live", "hasRun", self->routes.run != NULL,
                             "mostRobots", MOST_CANVAS_ROBOTS, "catalogue",
                             self->options.catalogue(), "fields", fields_to_json());
    Draft draft;
    FILE *file = draft_open(&draft);
    player_print(film, scripts, file);
    json_decref(film);
    return draft_close(&draft);
}

static bool start(LivePage *self, const ClientOptions *run, size_t robots, Error *error) {
    Routes *routes = &self->routes;
    routes->run = run ? attached_run_new(run, robots, error) : NULL;
    if (run && !routes->run) {
        return false;
    }
    routes->page = page_text(self);
    return http_server_start(self->http, error);
}

LivePage *live_page_new(const LivePageOptions *options, const ClientOptions *run, size_t robots,
                        Error *error) {
    LivePage *self = allocate(1, sizeof *self);
    self->options = *options;
    self->routes = (Routes){.port = (unsigned)options->port,
                            .wait_seconds = LONGEST_WAIT_SECONDS,
                            .canvas = local_run_new()};
    self->http = draw_token(&self->routes, error)
                     ? http_server_listen(&self->routes, options->in_container, error)
                     : NULL;
    // Threads inherit this, and so leave signals to the one that plays the run.
    sigset_t all;
    sigset_t usual;
    sigfillset(&all);
    bool ok = self->http && (!run || robots || attached_run_size(run, &robots, error));
    pthread_sigmask(SIG_BLOCK, &all, &usual);
    ok = ok && start(self, run, robots, error);
    pthread_sigmask(SIG_SETMASK, &usual, NULL);
    if (!ok) {
        live_page_destroy(&self);
    }
    return self;
}

void live_page_destroy(LivePage **self) {
    LivePage *page = *self;
    if (!page) {
        return;
    }
    live_run_close(page->routes.canvas);
    live_run_close(page->routes.run);
    http_server_destroy(&page->http);
    live_run_destroy(page->routes.canvas);
    live_run_destroy(page->routes.run);
    free(page->routes.page);
    free(page);
    *self = NULL;
}

static bool is_set(const char *variable) {
    const char *value = getenv(variable);
    return value && value[0];
}

// In a session of its own, so that Ctrl-C here does not end the browser.
static void open_browser(char *address) {
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    sigset_t all;
    sigfillset(&all);
    posix_spawn_file_actions_init(&files);
    for (int file = STDIN_FILENO; file <= STDERR_FILENO; file++) {
        posix_spawn_file_actions_addopen(&files, file, "/dev/null", O_RDWR, 0);
    }
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);
    char program[] = "xdg-open";
    int failure = posix_spawnp(&(pid_t){0}, program, &files, &attributes,
                               (char *[]){program, address, NULL}, environ);
    if (failure) {
        log_line("open that address yourself; %s: %s", program, strerror(failure));
    }
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
}

void live_page_announce(const LivePage *self, FILE *file) {
    char *address =
        format_text("http://127.0.0.1:%u/?token=%s", self->routes.port, self->routes.token);
    fprintf(file, "view it at %s\n", address);
    fflush(file);
    if (self->options.opens_browser && (is_set("DISPLAY") || is_set("WAYLAND_DISPLAY"))) {
        open_browser(address);
    }
    free(address);
}
