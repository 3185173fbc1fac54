// Does all the waiting, and hands whatever arrives to the part that it concerns.
#include "scheduler/remote/network.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/memory.h"
#include "common/wire/socket.h"
#include "scheduler/net/interrupt.h"
#include "scheduler/remote/hearing.h"
#include "scheduler/remote/joining.h"
#include "scheduler/remote/parents.h"
#include "scheduler/remote/supervisor.h"
#include "scheduler/remote/turns.h"

// In seconds.
static const double TICK = 0.02;
static const double LONGEST_STEP = 1;
static const double WAIT_FOR_OTHER_OUTDATED = 1;
enum { MOST_REPLIES_AT_ONCE = 256, LAST_WORDS_MS = 200 };

typedef struct {
    Swarm swarm;
    const Ports *ports;
    Roster roster;
    Turns *turns;
    double last_reading, next_tick;
    bool joining;  // it is waiting for seats
    bool ticked;   // the last wait was the one in a tick after which deadlines are looked at
    Error failure; // the first that a robot reported
} Network;

static void on_failure(Network *self, size_t robot, const Reply *reply) {
    if (self->failure.status == STATUS_OK) {
        char *lines = format_text("%.*s", (int)reply->reason_size, reply->reason);
        char *first = strsep(&lines, "\n");
        error_format(&self->failure, STATUS_BROKEN, "%s: %s",
                     roster_name(&self->roster, robot).text, first);
        snprintf(self->failure.quoted, sizeof self->failure.quoted, "%s", lines ? lines : "");
        free(first);
    }
}

static bool nobody_failed(const Network *self, Error *error) {
    if (self->failure.status != STATUS_OK) {
        *error = self->failure;
    }
    return self->failure.status == STATUS_OK;
}

static void on_replies(void *context) {
    Network *self = context;
    void *socket = zsock_resolve(self->ports->sockets[PORT_REPLIES]);
    zmq_msg_t frame;
    zmq_msg_init(&frame);
    for (int i = 0; i < MOST_REPLIES_AT_ONCE && zmq_msg_recv(&frame, socket, ZMQ_DONTWAIT) >= 0;
         i++) {
        Reply reply;
        ReplyBuffer space;
        Decoding decoding =
            reply_decode(zmq_msg_data(&frame), zmq_msg_size(&frame), &space, &reply);
        decoding = socket_skip_rest(socket, &frame) ? MESSAGE_MALFORMED : decoding;
        size_t robot = NO_ROBOT;
        Heard heard = hear_reply(&self->roster, &reply, decoding, &robot);
        if (heard == HEARD_MOVE) {
            turns_on_move(self->turns, robot, &reply);
        } else if (heard == HEARD_HELLO) {
            turns_on_hello(self->turns, robot, reply.token);
        } else if (heard == HEARD_RETURN) {
            turns_on_return(self->turns, robot);
        } else if (heard == HEARD_FAILURE) {
            on_failure(self, robot, &reply);
        }
    }
    zmq_msg_close(&frame);
}

// Others of its kind may be on their way, and should hear the reason too.
static bool fail_for_outdated(Network *self, Error *error) {
    Roster *roster = &self->roster;
    double deadline = clock_seconds() + WAIT_FOR_OTHER_OUTDATED;
    while (roster->outdated + network_joined(&self->swarm) < roster->count &&
           clock_seconds() < deadline) {
        hub_wait(roster->hub, TICK);
    }
    // Both are said at once, or its author would mend one only to be refused for the other.
    bool both = roster->outdated_orphan && roster->first_signal;
    return broken(error,
                  "the run has %s, which a robot that came to join cannot read: it needs "
                  "revision %u of the protocol, or a newer robotd%s%s",
                  roster->model_needs, roster->revision,
                  both ? "; nor has it a parent to signal it, if it is to take the script's " : "",
                  both ? roster->first_signal : "");
}

// Waits a moment, and sees to whatever has happened.
static bool attend(Network *self, double seconds, Error *error) {
    Roster *roster = &self->roster;
    hub_wait(roster->hub, seconds);
    double reading = clock_seconds();
    roster->now += lesser(reading - self->last_reading, LONGEST_STEP);
    self->last_reading = reading;
    if (!nobody_failed(self, error)) {
        return false;
    }
    if (roster->outdated > 0) {
        return fail_for_outdated(self, error);
    }
    bool deaths = roster->children && interrupt_take_child_event();
    if (deaths && !supervisor_reap(roster, error)) {
        return false;
    }
    self->ticked = deaths || roster->now >= self->next_tick;
    if (self->ticked) {
        self->next_tick = roster->now + TICK;
        roster_call_quiet_ones(roster);
    }
    return interrupt_check(error);
}

static bool idle(Swarm *swarm, Error *error) { return attend((Network *)swarm, TICK, error); }

static bool await_seats(Network *self, Error *error) {
    if (!self->roster.children) {
        parents_send(&self->roster);
    }
    bool ok = self->joining = true;
    for (Joining joining = joining_begin(&self->roster); ok && joining.missing > 0;) {
        ok = attend(self, TICK, error) && joining_tend(&joining, error);
    }
    self->joining = false;
    return ok;
}

static bool fill_seats(Network *self, const World *world, bool renew, Error *error) {
    Roster *roster = &self->roster;
    if (!supervisor_start(roster, world, renew, error) || !await_seats(self, error)) {
        return false;
    }
    supervisor_freeze(roster, world);
    return roster->children || await_seats(self, error);
}

static bool await_outsiders(Network *self, const World *world, Error *error) {
    Roster *roster = &self->roster;
    for (size_t i = 0; i < roster->count; i++) {
        roster->seats[i].lost = world->robots[i].lost; // in a resumed run, they may never come
        roster->seats[i].restarts = world->robots[i].restarts;
    }
    parents_foresee(roster, world);
    if (!roster->options.quiet) {
        log_line("waiting for %zu robots on %s", roster->count,
                 address_for_people(&self->ports->address).text);
    }
    roster->started = await_seats(self, error);
    if (roster->started && world->setup->group_count > 0 && !roster->pinned) {
        hub_notice(roster->hub, "no robotd gave one of the scenario's groups as its --group, so "
                                "they are not tied to hosts");
    }
    return roster->started && parents_suffice(roster, world, error);
}

static bool gather(Swarm *swarm, const World *world, Error *error) {
    Network *self = (Network *)swarm;
    Roster *roster = &self->roster;
    roster_require(roster, world->setup);
    roster->started = (roster->children || await_outsiders(self, world, error)) &&
                      fill_seats(self, world, roster->children != NULL, error);
    return roster->started;
}

static bool collect(Swarm *swarm, World *world, Error *error) {
    Network *self = (Network *)swarm;
    bool renew = self->roster.options.fresh_robots && world->round > 1;
    if ((renew || world->scripted) && !fill_seats(self, world, renew, error)) {
        return false;
    }
    turns_begin(self->turns, world);
    // Rounds in which nobody looks must not shut out signals, control and roll calls.
    bool ok = turns_send(self->turns) || attend(self, 0, error);
    while (ok && turns_send(self->turns)) {
        ok = attend(self, TICK, error) && (!self->ticked || turns_tend(self->turns, error));
    }
    turns_end(self->turns);
    if (!ok && self->failure.status != STATUS_OK) {
        error_prepend(error, "round %zu", world->round);
    }
    return ok;
}

static size_t still_here(Roster *roster) {
    int status = 0;
    size_t count = 0;
    for (size_t robot = 0;
         roster->children && (robot = children_reap(roster->children, &status)) != NO_ROBOT;) {
        if (status != 0 && !roster->outdated) {
            hub_notice(roster->hub, "robot %zu did not exit cleanly", robot);
        }
    }
    for (size_t i = 0; i < roster->count; i++) {
        const Seat *seat = &roster->seats[i];
        bool awaited = seat->peer && !seat->lost && !seat->overdue;
        if (roster->children) {
            count += (awaited || roster->outdated) && seat->process == PROCESS_RUNNING &&
                     children_alive(roster->children, i);
        } else {
            count += (awaited && seat->peer->subscribed) ||
                     (seat->process != PROCESS_RUNNING && seat->parent && seat->parent->subscribed);
        }
    }
    return count;
}

// Waits for the robots to leave, which shows that the goodbye reached them. One may still report a
// fault, such as a line too many from its program.
static bool finish(Swarm *swarm, Error *error) {
    Network *self = (Network *)swarm;
    Roster *roster = &self->roster;
    if (!roster->closing) {
        roster_say_goodbye(roster);
        double deadline = clock_seconds() + 2 + 0.002 * (double)roster->count;
        while (still_here(roster) > 0 && clock_seconds() < deadline) {
            hub_wait(roster->hub, 0.001);
        }
    }
    return nobody_failed(self, error);
}

static void destroy(Swarm *swarm) {
    Network *self = (Network *)swarm;
    Roster *roster = &self->roster;
    finish(swarm, &(Error){0});
    zsock_set_linger(self->ports->sockets[PORT_CALLS], LAST_WORDS_MS);
    hub_forget(roster->hub, self->ports->sockets[PORT_REPLIES]);
    turns_destroy(&self->turns);
    roster_close(roster);
    free(self);
}

static const Roster *roster_of(const Swarm *swarm) { return &((const Network *)swarm)->roster; }

static const char *algorithm_of(const Swarm *swarm, size_t robot) {
    const char *name = roster_of(swarm)->seats[robot].algorithm.text;
    return name[0] ? name : NULL;
}

static char *names_of(const Swarm *swarm, const RobotList *robots) {
    const Roster *roster = &((const Network *)swarm)->roster;
    return copy_text(roster_names(roster, robots->robots, robots->count).text);
}

Swarm *network_swarm_new(size_t robots, const NetworkOptions *options, Hub *hub, const Ports *ports,
                         Error *error) {
    Children *children = NULL;
    if (options->spawn) {
        Address address = address_for_local_peers(&ports->address);
        Spawner *spawner = spawner_new(options, &address, ports_bind_local(ports, robots), error);
        if (!spawner) {
            return NULL;
        }
        children = children_new(robots, &options->children, spawner);
    }
    Network *self = allocate(1, sizeof *self);
    *self = (Network){.swarm = {.gather = gather,
                                .collect = collect,
                                .idle = idle,
                                .destroy = destroy,
                                .algorithm_of = algorithm_of,
                                .names_of = names_of,
                                .finish = finish},
                      .ports = ports,
                      .last_reading = clock_seconds()};
    // In this order: a leaver's seat must be free before a newcomer asks for one.
    roster_open(&self->roster, robots, options, ports, children);
    hub_watch(hub, ports->sockets[PORT_REPLIES], on_replies, self);
    self->turns = turns_new(&self->roster);
    return &self->swarm;
}

size_t network_joined(const Swarm *swarm) {
    size_t joined = 0;
    for (size_t i = 0; i < roster_of(swarm)->count; i++) {
        joined += seat_is_ready(&roster_of(swarm)->seats[i]);
    }
    return joined;
}

const char *network_host(const Swarm *swarm, size_t robot) {
    const char *name = roster_of(swarm)->seats[robot].host.text;
    return name[0] ? name : NULL;
}

bool network_awaits(const Swarm *swarm, size_t robot) {
    const Network *self = (const Network *)swarm;
    return (self->joining && joining_awaits(&self->roster, robot)) ||
           turns_await(self->turns, robot);
}

bool network_can_take(const Swarm *swarm, const Step *step, Error *error) {
    return roster_of(swarm)->children || parents_can_take(roster_of(swarm), step, error);
}

pid_t network_process(const Swarm *swarm, size_t robot) {
    const Children *children = roster_of(swarm)->children;
    return children ? children_pid(children, robot) : 0;
}
