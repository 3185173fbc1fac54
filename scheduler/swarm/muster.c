// Starts, stops and replaces processes until they match the world's marks, and waits for them.
#include "common/log.h"
#include "common/memory.h"
#include "scheduler/swarm/network_state.h"

#include <sys/wait.h>

static void end_process(Network *self, size_t seat) {
    children_end(self->children, seat);
    roster_dismiss(self, seat);
}

bool muster_replace(Network *self, size_t seat, Error *error) {
    end_process(self, seat);
    self->seats[seat].troubled = self->seats[seat].expected = true;
    return children_start(self->children, &seat, 1, error);
}

static bool on_death(Network *self, size_t index, int status, Error *error) {
    Seat *seat = &self->seats[index];
    char fate[64];
    snprintf(fate, sizeof fate,
             WIFSIGNALED(status) ? "was killed by signal %d" : "exited with status %d",
             WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status));
    bool killed = WIFSIGNALED(status) || WEXITSTATUS(status) > STATUS_SIGNAL;
    roster_dismiss(self, index);
    // One that gave up by itself before joining would only do so again.
    if (seat->expected && (!killed || (!self->started && self->options.on_loss == LOSS_CRASH))) {
        return broken(error, "robot %zu %s before it joined", index, fate);
    }
    if (self->options.on_loss == LOSS_WAIT && seat->process == PROCESS_RUNNING) {
        hub_notice(self->hub, "robot %zu %s; starting another", index, fate);
        return muster_replace(self, index, error);
    }
    hub_notice(self->hub, "robot %zu %s, and counts as crashed", index, fate);
    seat->lost = true;
    seat->expected = false;
    return true;
}

bool muster_reap(Network *self, Error *error) {
    int status = 0;
    for (size_t seat = 0; (seat = children_reap(self->children, &status)) != NO_ROBOT;) {
        if (!on_death(self, seat, status, error)) {
            return false;
        }
    }
    return true;
}

// Returns whether the seat needs a new process.
static bool settle_process(Network *self, size_t index, const RobotState *robot, bool renew) {
    Seat *seat = &self->seats[index];
    bool restart = robot->restarts != seat->restarts;
    bool thaw = robot->process == PROCESS_RUNNING && seat->process == PROCESS_FROZEN;
    renew = restart || (renew && robot->process == PROCESS_RUNNING && !seat->lost) ||
            (thaw && seat->lost && self->options.on_loss == LOSS_WAIT);
    if (renew || robot->process == PROCESS_KILLED) {
        end_process(self, index);
        seat->lost = false;
        seat->process = PROCESS_KILLED;
    } else if (thaw) {
        children_signal(self->children, index, SIGCONT);
        seat->process = PROCESS_RUNNING;
    }
    seat->restarts = robot->restarts;
    return seat->process == PROCESS_KILLED && robot->process != PROCESS_KILLED;
}

static bool start_processes(Network *self, const World *world, bool renew, Error *error) {
    size_t *wanted = NULL;
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (settle_process(self, i, &world->robots[i], renew)) {
            self->seats[i].process = PROCESS_RUNNING;
            self->seats[i].expected = true;
            wanted = grow(wanted, count, sizeof i);
            wanted[count++] = i;
        }
    }
    bool ok = count == 0 || children_start(self->children, wanted, count, error);
    free(wanted);
    return ok;
}

static bool is_missing(const Network *self, const Seat *seat) {
    if (self->started) {
        return seat->expected;
    }
    return !seat->lost && seat->process == PROCESS_RUNNING && !seat_is_ready(seat);
}

static size_t count_missing(const Network *self) {
    size_t missing = 0;
    for (size_t i = 0; i < self->count; i++) {
        missing += is_missing(self, &self->seats[i]);
    }
    return missing;
}

static bool give_up(const Network *self, Error *error) {
    size_t *missing = allocate(self->count, sizeof *missing);
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        missing[count] = i;
        count += is_missing(self, &self->seats[i]);
    }
    error_format(
        error, STATUS_BROKEN,
        "%zu of %zu robots joined, and no more for %g s (--join-timeout); missing: robot%s %s",
        self->count - count, self->count, self->options.join_timeout, count > 1 ? "s" : "",
        robot_names(missing, count).text);
    free(missing);
    return false;
}

static bool replace_laggards(Network *self, Error *error) {
    for (size_t i = 0; i < self->count; i++) {
        if (is_missing(self, &self->seats[i])) {
            hub_notice(self->hub, "robot %zu has not joined; starting another", i);
            if (!muster_replace(self, i, error)) {
                return false;
            }
        }
    }
    return true;
}

typedef struct {
    size_t shown;
    double shown_at;
    bool terminal, drawn;
} Tally;

// On a terminal, one line that is redrawn; into a pipe, a line a second at most.
static void show_tally(const Network *self, Tally *tally, size_t missing) {
    size_t joined = self->count - missing;
    bool due = self->now - tally->shown_at >= (tally->terminal ? 0.1 : 1) || missing == 0;
    bool worth_it = !self->children || tally->drawn || (missing > 0 && tally->terminal);
    if (self->started || self->options.quiet || !due || !worth_it || joined == tally->shown) {
        return;
    }
    if (tally->terminal) {
        fprintf(stderr, "\r%zu of %zu robots have joined\033[K%s", joined, self->count,
                missing ? "\r" : "\n");
    } else {
        log_line("%zu of %zu robots have joined", joined, self->count);
    }
    *tally = (Tally){joined, self->now, tally->terminal, true};
}

static bool await_joins(Network *self, Error *error) {
    Tally tally = {0, self->now, .terminal = isatty(STDERR_FILENO)};
    double patience = greater(self->options.timeout, 0.002 * (double)self->count);
    double replaced_at = self->last_join = self->now;
    for (size_t missing = count_missing(self); missing > 0;) {
        bool ticked = false;
        if (self->now - self->last_join > self->options.join_timeout) {
            return give_up(self, error);
        }
        if (self->children && self->options.on_loss == LOSS_WAIT &&
            self->now - greater(replaced_at, self->last_join) > patience) {
            replaced_at = self->now;
            patience *= 2; // it may only be slow to start
            if (!replace_laggards(self, error)) {
                return false;
            }
        }
        if (!network_wait(self, &ticked, error)) {
            return false;
        }
        missing = count_missing(self);
        show_tally(self, &tally, missing);
    }
    return true;
}

// Last, so that a process can be started and frozen for one round.
static void freeze_processes(Network *self, const World *world) {
    for (size_t i = 0; i < self->count; i++) {
        if (world->robots[i].process == PROCESS_FROZEN &&
            self->seats[i].process == PROCESS_RUNNING) {
            children_signal(self->children, i, SIGSTOP);
            self->seats[i].process = PROCESS_FROZEN;
        }
    }
}

static bool muster(Network *self, const World *world, bool renew, Error *error) {
    if ((self->children && !start_processes(self, world, renew, error)) ||
        !await_joins(self, error)) {
        return false;
    }
    if (self->children) {
        freeze_processes(self, world);
    }
    return true;
}

bool muster_gather(Swarm *swarm, const World *world, Error *error) {
    Network *self = (Network *)swarm;
    for (size_t i = 0; i < self->count && !self->children; i++) {
        self->seats[i].lost = world->robots[i].lost; // in a resumed run, they may never come
    }
    if (!self->children && !self->options.quiet) {
        log_line("waiting for %zu robots on %s", self->count, address_text(&self->address).text);
    }
    self->started = muster(self, world, true, error);
    return self->started;
}

bool muster_for_round(Network *self, const World *world, Error *error) {
    bool renew = self->options.fresh_robots && world->round > 1;
    return !(renew || world->scripted) || muster(self, world, renew, error);
}
