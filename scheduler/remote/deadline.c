#include "scheduler/remote/deadline.h"

#include "robotd/algorithm/algorithm.h"
#include "scheduler/remote/supervisor.h"

// A robotd gives its program one timeout to read a look and one to answer, and then needs this many
// seconds to say what went wrong. Were it lost before that, the fault would pass for a crash.
static const double PROGRAM_GRACE = 2;
static const double PROGRAM_GRACE_A_ROBOT = 0.005;

static double time_allowed(const Roster *roster, const Seat *seat) {
    double timeout = roster->options.decider.timeout;
    return strcmp(seat->algorithm.text, PROGRAM_ALGORITHM.name) == 0
               ? 2 * timeout + PROGRAM_GRACE + PROGRAM_GRACE_A_ROBOT * (double)roster->count
               : timeout;
}

bool deadline_enforce(Roster *roster, size_t robot, size_t round, double *asked_at, Error *error) {
    Seat *seat = &roster->seats[robot];
    double allowed = time_allowed(roster, seat);
    if (roster->now - *asked_at < allowed) {
        return true;
    }
    if (roster->options.on_loss != LOSS_WAIT) {
        hub_notice(roster->hub, "%s gave no move for %g s in round %zu, and counts as crashed",
                   roster_name(roster, robot).text, allowed, round);
        seat->lost = true;
        return true;
    }
    if (roster->children) {
        hub_notice(roster->hub, "%s gave no move for %g s; starting another",
                   roster_name(roster, robot).text, allowed);
        // One that has not even joined may only be slow to start.
        *asked_at = roster->now + (seat->expected ? 4 * roster->options.decider.timeout : 0);
        return supervisor_replace(roster, robot, error);
    }
    if (!seat->overdue) {
        hub_notice(roster->hub, "%s gave no move for %g s; round %zu waits for it or another",
                   roster_name(roster, robot).text, allowed, round);
    }
    seat->overdue = seat->troubled = true;
    return true;
}
