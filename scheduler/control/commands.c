#include "scheduler/control/commands.h"

#include "common/bounds.h"
#include "scheduler/input/fields.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/decode_step.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/trace/records.h"
#include "scheduler/trace/snapshot.h"

static void add_whereabouts(json_t *status, const Swarm *swarm, size_t robots, bool spawned) {
    json_t *processes = json_array();
    json_t *hosts = json_array();
    json_t *awaited = json_array();
    for (size_t i = 0; i < robots; i++) {
        pid_t pid = spawned ? network_process(swarm, i) : 0;
        json_array_append_new(processes, pid ? json_integer(pid) : json_null());
        json_array_append_new(hosts, json_pack("s?", network_host(swarm, i)));
        if (network_awaits(swarm, i)) {
            json_array_append_new(awaited, size_to_json(i));
        }
    }
    json_object_update_new(status, json_pack("{sO* so so}", "processes", spawned ? processes : NULL,
                                             "hosts", hosts, "waiting_for", awaited));
    json_decref(processes);
}

static json_t *pending_steps(const Pace *pace) {
    json_t *steps = json_array();
    for (size_t i = 0; i < pace->pending_count; i++) {
        json_array_append_new(steps, step_to_json(&pace->pending[i]));
    }
    return steps;
}

json_t *commands_snapshot(const Commands *self) {
    json_t *answer = json_pack("{sb so}", "ok", 1, "pending", pending_steps(&self->pace));
    json_object_update_new(answer, snapshot_of(self->pace.run));
    return answer;
}

json_t *commands_status(const Commands *self) {
    const World *world = self->pace.run->world;
    const Swarm *swarm = self->launcher->swarm;
    SwarmMode mode = self->launcher->options.mode;
    json_t *status = json_pack(
        "{sb ss so so so so}", "ok", 1, "state", pace_state(&self->pace), "round",
        size_to_json(world->round - self->pace.in_round), "robots", size_to_json(world->count),
        "joined", size_to_json(mode == MODE_IN_PROCESS ? world->count : network_joined(swarm)),
        "faults", size_to_json(world->setup->faults));
    if (!run_is_open(self->pace.run) && (self->pace.ended || !self->pace.in_round)) {
        json_object_update_new(status, end_record(self->pace.run));
        json_object_del(status, "type");
    }
    json_object_set_new(status, "crashed", robots_where(world, robot_is_down));
    json_object_set_new(status, "pending", pending_steps(&self->pace));
    json_object_set_new(status, "positions", points_to_json(world->shown, world->count));
    if (mode != MODE_IN_PROCESS) {
        add_whereabouts(status, swarm, world->count, mode == MODE_SPAWN);
    }
    return status;
}

typedef struct {
    Commands *commands;
    const Client *client;
    const Node *body;
    json_t *answer;
    Error error;
} Request;

static bool enrol(Request *request, Clients *clients) {
    if (clients->count == MOST_CLIENTS) {
        return broken(&request->error, "%d clients are waiting already", MOST_CLIENTS);
    }
    clients->clients[clients->count++] = *request->client;
    return true;
}

static bool on_ping(Request *request) {
    request->answer = json_pack("{sb sb}", "ok", 1, "pong", 1);
    return true;
}

static bool on_status(Request *request) {
    request->answer = commands_status(request->commands);
    return true;
}

static bool on_pause(Request *request) {
    Commands *self = request->commands;
    self->pace.paused = true;
    self->pace.rounds_owed = 0;
    return self->pace.in_round ? enrol(request, &self->waiting) : on_status(request);
}

static bool on_resume(Request *request) {
    request->commands->pace.paused = false;
    return on_status(request);
}

static bool on_step(Request *request) {
    Commands *self = request->commands;
    size_t rounds = 1;
    if (!field_whole(node_get(request->body, "rounds"), "rounds", 1, MAX_ROUNDS, &rounds,
                     &request->error) ||
        !enrol(request, &self->waiting)) {
        return false;
    }
    self->pace.paused = true;
    self->pace.rounds_owed += rounds;
    return true;
}

static bool on_stop(Request *request) {
    interrupt_request_stop();
    return enrol(request, &request->commands->waiting);
}

static bool on_events(Request *request) {
    return enrol(request, &request->commands->subscribers) && on_status(request);
}

static bool on_snapshot(Request *request) {
    Commands *self = request->commands;
    request->answer = self->pace.in_round ? NULL : commands_snapshot(self);
    return request->answer || enrol(request, &self->joining);
}

static bool on_fault(Request *request) {
    Commands *self = request->commands;
    const World *world = self->pace.run->world;
    const Node *node = node_get(request->body, "step");
    Error *error = &request->error;
    Step step = {0};
    bool ok = (node || bad_input(error, "a fault needs a step")) &&
              step_decode(node, world->setup, world->round + 1, &step, error) &&
              (self->launcher->options.mode == MODE_IN_PROCESS
                   ? step_runs_in_process(&step, error)
                   : network_can_take(self->launcher->swarm, &step, error)) &&
              pace_add_fault(&self->pace, &step, error);
    if (ok) {
        request->answer = json_pack("{sb so}", "ok", 1, "step", step_to_json(&step));
    } else {
        step_free(&step);
    }
    return ok;
}

static const struct {
    const char *name;
    bool (*obey)(Request *request);
} COMMANDS[] = {{"status", on_status}, {"pause", on_pause}, {"resume", on_resume},
                {"step", on_step},     {"stop", on_stop},   {"fault", on_fault},
                {"events", on_events}, {"ping", on_ping},   {"snapshot", on_snapshot},
                {NULL, NULL}};

static bool dispatch(Request *request) {
    static const char *const KEYS[] = {"command", "rounds", "step", NULL};
    const Node *command = node_get(request->body, "command");
    size_t index = 0;
    return field_keys(request->body, "a request", NAMES(KEYS), &request->error) &&
           (command || bad_input(&request->error, "a request needs a command")) &&
           field_choice(command, "command", NAMES(COMMANDS), &index, &request->error) &&
           COMMANDS[index].obey(request);
}

json_t *commands_obey(Commands *self, const Client *client, json_t *request) {
    Request handled = {.commands = self, .client = client};
    Document document = {0};
    bool ok = request ? document_from_json(&document, request, "the command", 0, &handled.error)
                      : bad_input(&handled.error, "a request must be one JSON object");
    handled.body = document.root;
    ok = ok && dispatch(&handled);
    document_free(&document);
    return ok ? handled.answer
              : json_pack("{sb so}", "ok", 0, "error", text_to_json(handled.error.message));
}
