#include "scheduler/remote/joining.h"

#include "common/log.h"
#include "scheduler/remote/parents.h"
#include "scheduler/remote/supervisor.h"

bool joining_awaits(const Roster *roster, size_t index) {
    const Seat *seat = &roster->seats[index];
    if (roster->started) {
        return seat->expected || seat->unconfirmed;
    }
    return !seat->lost && seat->process == PROCESS_RUNNING && !seat_is_ready(seat);
}

static size_t count_missing(const Roster *roster) {
    size_t missing = 0;
    for (size_t i = 0; i < roster->count; i++) {
        missing += joining_awaits(roster, i);
    }
    return missing;
}

Joining joining_begin(Roster *roster) {
    roster->last_join = roster->now;
    return (Joining){roster, count_missing(roster),
                     greater(roster->options.decider.timeout, 0.002 * (double)roster->count),
                     roster->now, .shown_at = roster->now};
}

static bool give_up(const Roster *roster, Error *error) {
    RobotList missing = {0};
    for (size_t i = 0; i < roster->count; i++) {
        if (joining_awaits(roster, i)) {
            robot_list_add(&missing, i);
        }
    }
    error_format(error, STATUS_BROKEN,
                 "%zu of %zu robots joined, and no more for %g s (--join-timeout); missing: %s",
                 roster->count - missing.count, roster->count, roster->options.join_timeout,
                 roster_names(roster, missing.robots, missing.count).text);
    free(missing.robots);
    return false;
}

static bool replace_laggards(Joining *self, Error *error) {
    Roster *roster = self->roster;
    self->replaced_at = roster->now;
    self->patience *= 2; // they may only be slow to start
    for (size_t i = 0; i < roster->count; i++) {
        if (joining_awaits(roster, i)) {
            hub_notice(roster->hub, "robot %zu has not joined; starting another", i);
            if (!supervisor_replace(roster, i, error)) {
                return false;
            }
        }
    }
    return true;
}

// On a terminal, one line that is redrawn; into a pipe, a line a second at most.
static void show_progress(Joining *self) {
    const Roster *roster = self->roster;
    size_t joined = roster->count - self->missing;
    if (roster->started || roster->options.quiet || joined == self->shown) {
        return;
    }
    bool terminal = isatty(STDERR_FILENO);
    bool due = roster->now - self->shown_at >= (terminal ? 0.1 : 1) || self->missing == 0;
    bool worth_it = !roster->children || self->shown > 0 || (self->missing > 0 && terminal);
    if (!due || !worth_it) {
        return;
    }
    if (terminal) {
        fprintf(stderr, "\r%zu of %zu robots have joined\033[K%s", joined, roster->count,
                self->missing ? "\r" : "\n");
    } else {
        log_line("%zu of %zu robots have joined", joined, roster->count);
    }
    self->shown = joined;
    self->shown_at = roster->now;
}

bool joining_tend(Joining *self, Error *error) {
    Roster *roster = self->roster;
    parents_tend(roster);
    self->missing = count_missing(roster);
    show_progress(self);
    if (self->missing > 0 && roster->now - roster->last_join > roster->options.join_timeout) {
        return give_up(roster, error);
    }
    bool lagging = roster->children && roster->options.on_loss == LOSS_WAIT &&
                   roster->now - greater(self->replaced_at, roster->last_join) > self->patience;
    return !lagging || replace_laggards(self, error);
}
