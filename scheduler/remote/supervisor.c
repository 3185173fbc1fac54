#include "scheduler/remote/supervisor.h"

#include "scheduler/remote/parents.h"

#include <sys/wait.h>

// One that we did not start lives a moment longer, and may be needed to summon its parent.
static void end_process(Roster *roster, size_t seat) {
    if (roster->children) {
        children_end(roster->children, seat);
    } else {
        roster->seats[seat].life++;
        parents_order(roster, seat);
    }
    roster_vacate(roster, seat, roster->children != NULL);
}

static void freeze_or_thaw(Roster *roster, size_t seat, ProcessState state) {
    roster->seats[seat].process = state;
    if (roster->children) {
        children_signal(roster->children, seat, state == PROCESS_FROZEN ? SIGSTOP : SIGCONT);
    } else {
        parents_order(roster, seat);
    }
}

bool supervisor_replace(Roster *roster, size_t seat, Error *error) {
    end_process(roster, seat);
    roster->seats[seat].troubled = roster->seats[seat].expected = true;
    return children_start(roster->children, &seat, 1, error);
}

static bool on_death(Roster *roster, size_t index, int status, Error *error) {
    Seat *seat = &roster->seats[index];
    char fate[64];
    snprintf(fate, sizeof fate,
             WIFSIGNALED(status) ? "was killed by signal %d" : "exited with status %d",
             WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status));
    bool killed = WIFSIGNALED(status) || WEXITSTATUS(status) > STATUS_SIGNAL;
    roster_vacate(roster, index, true);
    // One that gave up by itself before joining would only do so again.
    if (seat->expected &&
        (!killed || (!roster->started && roster->options.on_loss == LOSS_CRASH))) {
        return broken(error, "robot %zu %s before it joined", index, fate);
    }
    if (roster->options.on_loss == LOSS_WAIT && seat->process == PROCESS_RUNNING) {
        hub_notice(roster->hub, "robot %zu %s; starting another", index, fate);
        return supervisor_replace(roster, index, error);
    }
    hub_notice(roster->hub, "robot %zu %s, and counts as crashed", index, fate);
    seat->lost = true;
    seat->expected = false;
    return true;
}

bool supervisor_reap(Roster *roster, Error *error) {
    int status = 0;
    for (size_t seat = 0; (seat = children_reap(roster->children, &status)) != NO_ROBOT;) {
        if (!on_death(roster, seat, status, error)) {
            return false;
        }
    }
    return true;
}

// Returns whether the seat needs a new process.
static bool settle_process(Roster *roster, size_t index, const RobotState *robot, bool renew) {
    Seat *seat = &roster->seats[index];
    bool restart = robot->restarts != seat->restarts;
    bool thaw = robot->process == PROCESS_RUNNING && seat->process == PROCESS_FROZEN;
    // A resumed run may begin with a frozen robot, which needs a process to freeze.
    bool may_renew = (robot->process == PROCESS_RUNNING || !roster->started) && !seat->lost;
    renew = restart || (renew && may_renew) ||
            (thaw && seat->lost && roster->options.on_loss == LOSS_WAIT);
    if (renew || (robot->process == PROCESS_KILLED && seat->process != PROCESS_KILLED)) {
        end_process(roster, index);
        seat->lost = false;
        seat->process = PROCESS_KILLED;
    } else if (thaw) {
        freeze_or_thaw(roster, index, PROCESS_RUNNING);
    }
    seat->restarts = robot->restarts;
    return seat->process == PROCESS_KILLED && robot->process != PROCESS_KILLED;
}

// A robot with no parent may have taken a seat since the script, or a live step, was checked.
static bool can_signal(const Roster *roster, const World *world, Error *error) {
    for (size_t i = 0; i < roster->count && !roster->children; i++) {
        const RobotState *robot = &world->robots[i];
        const Seat *seat = &roster->seats[i];
        const char *fault = robot->process == PROCESS_KILLED ? "kill" : "freeze";
        if ((robot->process != seat->process || robot->restarts != seat->restarts) &&
            !parents_exist(roster, &(RobotList){&i, 1},
                           robot->process == PROCESS_RUNNING ? "restart" : fault, error)) {
            return false;
        }
    }
    return true;
}

bool supervisor_start(Roster *roster, const World *world, bool renew, Error *error) {
    if (!can_signal(roster, world, error)) {
        return false;
    }
    RobotList wanted = {0};
    for (size_t i = 0; i < roster->count; i++) {
        Seat *seat = &roster->seats[i];
        if (settle_process(roster, i, &world->robots[i], renew)) {
            seat->process = PROCESS_RUNNING;
            seat->expected = roster->children || seat->parent;
            seat->lost = !seat->expected; // in a resumed run, it never came
            robot_list_add(&wanted, i);
        }
    }
    bool ok = wanted.count == 0 || !roster->children ||
              children_start(roster->children, wanted.robots, wanted.count, error);
    free(wanted.robots);
    return ok;
}

void supervisor_freeze(Roster *roster, const World *world) {
    for (size_t i = 0; i < roster->count; i++) {
        if (world->robots[i].process == PROCESS_FROZEN &&
            roster->seats[i].process == PROCESS_RUNNING) {
            freeze_or_thaw(roster, i, PROCESS_FROZEN);
        }
    }
}
