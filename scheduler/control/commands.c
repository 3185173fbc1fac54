// The commands of the control protocol.
#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/control/state.h"
#include "scheduler/input/fields.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/decode_step.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/trace/records.h"
#include "scheduler/world/script.h"

const char *control_state(const Control *self) {
    if (self->ended || !self->started) {
        return self->ended ? "ended" : "starting";
    }
    if (self->in_round || self->rounds_owed > 0) {
        return "running";
    }
    if (!run_is_open(self->run) && self->pending_count == 0) {
        return "finished";
    }
    return self->paused ? "paused" : "running";
}

json_t *control_status(const Control *self) {
    const World *world = self->run->world;
    const Swarm *swarm = self->launcher->swarm;
    SwarmMode mode = self->launcher->options.mode;
    json_t *status = json_pack(
        "{sb ss so so so so}", "ok", 1, "state", control_state(self), "round",
        size_to_json(world->round - self->in_round), "robots", size_to_json(world->count), "joined",
        size_to_json(mode == MODE_IN_PROCESS ? world->count : network_joined(swarm)), "faults",
        size_to_json(world->setup->faults));
    if (!run_is_open(self->run) && (self->ended || !self->in_round)) {
        json_object_update_new(status, end_record(self->run));
        json_object_del(status, "type");
    }
    json_object_set_new(status, "crashed", robots_where(world, robot_is_down));
    json_object_set_new(status, "positions", points_to_json(world->shown, world->count));
    if (mode == MODE_SPAWN) {
        json_t *processes = json_array();
        for (size_t i = 0; i < world->count; i++) {
            pid_t pid = network_process(swarm, i);
            json_array_append_new(processes, pid ? json_integer(pid) : json_null());
        }
        json_object_set_new(status, "processes", processes);
    }
    return status;
}

typedef struct {
    Control *control;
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
    request->answer = control_status(request->control);
    return true;
}

static bool on_pause(Request *request) {
    Control *self = request->control;
    self->paused = true;
    self->rounds_owed = 0;
    return self->in_round ? enrol(request, &self->waiting) : on_status(request);
}

static bool on_resume(Request *request) {
    request->control->paused = false;
    return on_status(request);
}

static bool on_step(Request *request) {
    Control *self = request->control;
    size_t rounds = 1;
    if (!field_whole(node_get(request->body, "rounds"), "rounds", 1, MAX_ROUNDS, &rounds,
                     &request->error) ||
        !enrol(request, &self->waiting)) {
        return false;
    }
    self->paused = true;
    self->rounds_owed += rounds;
    return true;
}

static bool on_stop(Request *request) {
    interrupt_request_stop();
    return enrol(request, &request->control->waiting);
}

static bool on_events(Request *request) {
    return enrol(request, &request->control->subscribers) && on_status(request);
}

// Only a step for the next round, with none ahead of it, can be held against the robots as they
// are.
static bool would_act(const Control *self, const Step *step, Error *error) {
    const World *world = self->run->world;
    if (step->round > world->round + 1 || self->pending_count > 0 ||
        script_next_event(world) == world->round + 1) {
        return true;
    }
    for (size_t i = 0; i < step->robots.count; i++) {
        if (step->action->span == LASTS_FOR_GOOD &&
            !step_changes(step, &world->robots[step->robots.robots[i]])) {
            return bad_input(error, "'%s' would change nothing for robot %zu", step->action->name,
                             step->robots.robots[i]);
        }
    }
    return script_pool_size(world, step->action) >= step->random ||
           bad_input(error, "fewer than %zu robots can take '%s'", step->random,
                     step->action->name);
}

static bool admit(const Control *self, const Node *node, Step *step, Error *error) {
    const World *world = self->run->world;
    size_t limit = world->round + self->run->scenario->max_rounds;
    if (!node) {
        return bad_input(error, "a fault needs a step");
    }
    if (world->step_count + self->pending_count == MAX_SCRIPT_STEPS) {
        return bad_input(error, "the run has reached the limit of %d steps", MAX_SCRIPT_STEPS);
    }
    return step_decode(node, world->setup, world->round + 1, step, error) &&
           mode_allows(self->launcher->options.mode, step, error) &&
           (step_last_round(step) <= limit ||
            bad_input(error, "this step needs round %zu, but max_rounds allows only %zu",
                      step_last_round(step), limit)) &&
           would_act(self, step, error);
}

static bool on_fault(Request *request) {
    Control *self = request->control;
    Step step = {0};
    if (!admit(self, node_get(request->body, "step"), &step, &request->error)) {
        step_free(&step);
        return false;
    }
    self->pending = grow(self->pending, self->pending_count, sizeof step);
    self->pending[self->pending_count++] = step;
    request->answer = json_pack("{sb so}", "ok", 1, "step", step_to_json(&step));
    return true;
}

static const struct {
    const char *name;
    bool (*obey)(Request *request);
} COMMANDS[] = {{"status", on_status}, {"pause", on_pause}, {"resume", on_resume},
                {"step", on_step},     {"stop", on_stop},   {"fault", on_fault},
                {"events", on_events}, {"ping", on_ping},   {NULL, NULL}};

static bool dispatch(Request *request) {
    static const char *const KEYS[] = {"command", "rounds", "step", NULL};
    const Node *command = node_get(request->body, "command");
    size_t index = 0;
    return field_keys(request->body, "a request", NAMES(KEYS), &request->error) &&
           (command || bad_input(&request->error, "a request needs a command")) &&
           field_choice(command, "command", NAMES(COMMANDS), &index, &request->error) &&
           COMMANDS[index].obey(request);
}

json_t *control_obey(Control *self, const Client *client, json_t *request) {
    Request handled = {.control = self, .client = client};
    Document document = {0};
    bool ok = request ? document_from_json(&document, request, "the command", 0, &handled.error)
                      : bad_input(&handled.error, "a request must be one JSON object");
    handled.body = document.root;
    ok = ok && dispatch(&handled);
    document_free(&document);
    return ok ? handled.answer
              : json_pack("{sb so}", "ok", 0, "error", text_to_json(handled.error.message));
}
