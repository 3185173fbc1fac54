#include "scheduler/control/server.h"

#include "common/log.h"
#include "common/memory.h"
#include "scheduler/control/commands.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"

enum { MOST_REQUESTS_AT_ONCE = 64, LAST_WORDS_MS = 1000 };

struct Control {
    Commands commands;
    Hub *hub;
    zsock_t *socket, *own_socket;
    char *path;
    const char *announced;
};

// Takes over the answer.
static void answer(Control *self, const Client *client, json_t *json) {
    char *text = json_text(json);
    mailbox_send(self->socket, client, text);
    free(text);
    json_decref(json);
}

static void on_requests(void *context) {
    Control *self = context;
    Client client;
    json_t *request = NULL;
    for (int i = 0; i < MOST_REQUESTS_AT_ONCE && mailbox_receive(self->socket, &client, &request);
         i++) {
        json_t *json = commands_obey(&self->commands, &client, request);
        if (json) {
            answer(self, &client, json);
        }
        json_decref(request);
    }
}

static void answer_waiting(Control *self) {
    for (size_t i = 0; i < self->commands.waiting.count; i++) {
        answer(self, &self->commands.waiting.clients[i], commands_status(&self->commands));
    }
    self->commands.waiting.count = 0;
}

bool control_has_subscribers(const Control *self) {
    return self && self->commands.subscribers.count > 0;
}

// A subscriber that falls behind never holds up the run. It is told how much it missed.
static int deliver(Control *self, Client *client, const char *text) {
    int failure = 0;
    if (client->missed > 0) {
        char *gap = format_text("{\"type\":\"gap\",\"missed\":%zu}", client->missed);
        failure = mailbox_send(self->socket, client, gap);
        client->missed = failure ? client->missed : 0;
        free(gap);
    }
    failure = failure ? failure : mailbox_send(self->socket, client, text);
    client->missed += failure == EAGAIN;
    return failure;
}

void control_broadcast(Control *self, json_t *event) {
    if (!control_has_subscribers(self)) {
        return;
    }
    Clients *subscribers = &self->commands.subscribers;
    char *text = json_text(event);
    for (size_t i = subscribers->count; i-- > 0;) {
        if (deliver(self, &subscribers->clients[i], text) == EHOSTUNREACH) {
            subscribers->clients[i] = subscribers->clients[--subscribers->count];
        }
    }
    free(text);
}

static void on_notice(void *context, const char *notice) {
    json_t *event = json_pack("{ss so}", "type", "warning", "message", text_to_json(notice));
    control_broadcast(context, event);
    json_decref(event);
}

static void announce(Control *self) {
    const char *state = pace_state(&self->commands.pace);
    if (strcmp(state, self->announced) != 0 && control_has_subscribers(self)) {
        json_t *event = json_pack("{ss ss so}", "type", "state", "state", state, "round",
                                  size_to_json(self->commands.pace.run->world->round));
        control_broadcast(self, event);
        json_decref(event);
    }
    self->announced = state;
}

Cue control_cue(Control *self) {
    Pace *pace = &self->commands.pace;
    Cue cue = pace_cue(pace);
    for (Clients *joining = &self->commands.joining; joining->count > 0;) {
        answer(self, &joining->clients[--joining->count], commands_snapshot(&self->commands));
    }
    if (cue == CUE_END) {
        return cue;
    }
    announce(self);
    if (pace->rounds_owed == 0) {
        answer_waiting(self);
    }
    if (cue == CUE_ROUND) {
        pace_begin_round(pace);
    }
    return cue;
}

static bool bind_path(Control *self, Error *error) {
    char *endpoint = format_text("ipc://%s", self->path);
    mode_t usual = umask(0177);
    int failure = zmq_bind(zsock_resolve(self->socket), endpoint) == 0 ? 0 : errno;
    umask(usual);
    free(endpoint);
    if (failure) {
        error_format(error, STATUS_BROKEN, "cannot listen on %s: %s", self->path,
                     zmq_strerror(failure));
        free(self->path);
        self->path = NULL;
    }
    return !failure;
}

static bool open_socket(Control *self, const ControlOptions *options, Error *error) {
    self->socket = self->commands.launcher->ports.sockets[PORT_CONTROL];
    if (self->socket && !options->path) {
        return true;
    }
    if (!self->socket) {
        self->socket = self->own_socket = ports_new_socket(self->hub, PORT_CONTROL);
    }
    self->path = options->path ? copy_text(options->path) : socket_path_new(error);
    return self->path && bind_path(self, error);
}

bool control_new(Control **self, const ControlOptions *options, Launcher *launcher, Run *run,
                 Error *error) {
    Control *control = *self = allocate(1, sizeof *control);
    control->commands.pace = (Pace){.run = run, .paused = options->paused, .stay = options->stay};
    control->commands.launcher = launcher;
    control->hub = launcher->hub;
    control->announced = "starting";
    bool asked = options->paused || options->stay;
    if (!open_socket(control, options, error)) {
        control_destroy(self);
        return !asked && !options->path;
    }
    hub_watch(launcher->hub, control->socket, on_requests, control);
    hub_listen(launcher->hub, on_notice, control);
    const char *command = getenv("CONIC_CTL"); // in a container, our own paths are of no use
    if (asked && !options->quiet && command && command[0]) {
        log_line("control it with `%s`", command);
    } else if (asked && !options->quiet) {
        log_line("control it with `scheduler ctl %s %s%s`",
                 control->path ? "--control" : "--connect",
                 control->path ? control->path : address_for_people(&launcher->ports.address).text,
                 launcher->options.key ? " --key FILE" : "");
    }
    return true;
}

// An in-process endpoint needs no key, since only our own threads can reach it.
ClientOptions control_admit_own(Control *self) {
    int failure = zmq_bind(zsock_resolve(self->socket), OWN_CONTROL_ENDPOINT);
    assert(!failure);
    return (ClientOptions){.timeout = INFINITY, .own = zsys_init()};
}

void control_destroy(Control **self) {
    Control *control = *self;
    if (!control) {
        return;
    }
    control->commands.pace.ended = true;
    answer_waiting(control);
    hub_listen(control->hub, NULL, NULL);
    hub_forget(control->hub, control->socket);
    zsock_set_linger(control->socket, LAST_WORDS_MS);
    hub_close(control->hub, &control->own_socket);
    if (control->path) {
        unlink(control->path);
    }
    pace_free(&control->commands.pace);
    free(control->path);
    free(control);
    *self = NULL;
}
