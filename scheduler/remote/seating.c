#include "scheduler/remote/seating.h"

#include "common/memory.h"
#include "robotd/algorithm/algorithm.h"

// A robot whose group the scenario lacks is in none.
static const Group *group_of(const Roster *roster, const Reply *hello) {
    for (size_t i = 0; hello->group.text[0] && i < roster->count; i++) {
        const Group *group = roster->seats[i].group;
        if (group && strcmp(group->name.text, hello->group.text) == 0) {
            return group;
        }
    }
    return NULL;
}

// Until a robot claims a group, anyone may sit in its seats: so one robotd can serve any scenario.
static void pin_groups(Roster *roster) {
    for (size_t i = 0; i < roster->count; i++) {
        if (roster->seats[i].group) {
            roster_vacate(roster, i, false);
            roster->seats[i] = (Seat){.group = roster->seats[i].group,
                                      .signalled = roster->seats[i].signalled,
                                      .lost = roster->seats[i].lost};
        }
    }
    roster->pinned = true;
}

// Seats that the run is waiting for go before those that it has given up on. Robots that can be
// signalled go where the script needs them, and the others elsewhere.
static size_t open_seat(const Roster *roster, const Group *group, bool has_parent) {
    size_t best = NO_ROBOT;
    int least = INT_MAX;
    for (size_t i = 0; i < roster->count && least > 0; i++) {
        const Seat *seat = &roster->seats[i];
        bool vacant = seat->lost || !seat->peer || !seat->peer->subscribed || seat->overdue;
        bool kept = seat->process != PROCESS_RUNNING || seat->expected;
        bool foreign = seat->group != group;
        int cost = 4 * seat->lost + 2 * foreign + (seat->signalled != has_parent);
        if (vacant && !kept && !(foreign && roster->pinned) && cost < least) {
            best = i;
            least = cost;
        }
    }
    return best;
}

// A robot of the user's own whose process cannot be told, as in a container, takes any seat meant
// for its kind.
static size_t own_seat(const Roster *roster, uint32_t process) {
    size_t seat = children_owner(roster->children, (pid_t)process);
    for (size_t i = 0; i < roster->count && seat == NO_ROBOT; i++) {
        if (!roster->seats[i].peer && children_run_command(roster->children, i) &&
            children_alive(roster->children, i)) {
            seat = i;
        }
    }
    const Peer *sitter = seat == NO_ROBOT ? NULL : roster->seats[seat].peer;
    return sitter && sitter->subscribed ? NO_ROBOT : seat;
}

// The seat of this child's earlier processes.
static size_t inherited_seat(const Roster *roster, const Peer *parent, uint32_t child) {
    for (size_t i = 0; parent && i < roster->count; i++) {
        if (roster->seats[i].parent == parent && roster->seats[i].child == child) {
            return i;
        }
    }
    return NO_ROBOT;
}

static char *why_no_seat(const Roster *roster, const Reply *hello) {
    const char *named = hello->group.text;
    if (roster->children || !roster->pinned) {
        return copy_text(roster->children ? "this scheduler starts its own robots"
                                          : "the run has all the robots that it needs");
    }
    if (group_of(roster, hello)) {
        return format_text("the group %s has all the robots that it needs", named);
    }
    return format_text("the run needs no more robots outside its groups, and %s%s",
                       named[0] ? "has no group " : "this one has no --group", named);
}

static void turn_away(Roster *roster, Peer *peer, const Reply *hello) {
    if (!roster->children && roster->options.on_loss == LOSS_WAIT) {
        if (!peer->spare) {
            hub_notice(roster->hub, "an extra robot has no seat, and waits as a replacement");
        }
        peer->spare = true;
        return;
    }
    char *reason = why_no_seat(roster, hello);
    hub_refuse(roster->hub, REFUSED_EXTRA_ROBOT, "an extra robot: %s", reason);
    roster_refuse(roster, peer, reason);
    free(reason);
}

static void take_seat(Roster *roster, size_t index, Peer *peer, const Reply *hello) {
    Seat *seat = &roster->seats[index];
    bool same_child =
        seat->parent && seat->parent == peer->parent && seat->child == hello->kin.child;
    roster_vacate(roster, index, false);
    seat->peer = peer;
    seat->algorithm =
        hello->algorithm.text[0] ? hello->algorithm : label_from(EXTERNAL_ALGORITHM.name);
    seat->host = hello->host;
    seat->parent = peer->parent;
    seat->child = hello->kin.child;
    seat->life = hello->kin.life;
    if (seat->parent) {
        seat->parent->wanted |= seat->signalled; // now, while its robot can still summon it
    }
    if (roster->started && !seat->expected && !seat->lost && !same_child) {
        hub_notice(roster->hub, "another process has taken over as %s",
                   roster_name(roster, index).text);
        seat->troubled = true;
    }
    seat->expected = seat->overdue = peer->spare = false;
    seat->unconfirmed &= seat->process != PROCESS_RUNNING;
    peer->seat = index;
    roster->last_join = roster->now;
}

static size_t choose_seat(Roster *roster, const Peer *peer, const Reply *hello) {
    if (roster->children) {
        return own_seat(roster, hello->process_id);
    }
    const Group *group = group_of(roster, hello);
    if (group && !roster->pinned && !roster->started) {
        pin_groups(roster);
    }
    return open_seat(roster, group, peer->parent != NULL);
}

void seating_admit(Roster *roster, Peer *peer, const Reply *hello) {
    peer->parent =
        hello->has_kin && !roster->children ? roster_parent(roster, &hello->kin.parent) : NULL;
    size_t index = inherited_seat(roster, peer->parent, hello->kin.child);
    if (index != NO_ROBOT && (roster->seats[index].process == PROCESS_KILLED ||
                              hello->kin.life < roster->seats[index].life)) {
        return; // its parent is about to kill it
    }
    index = index == NO_ROBOT ? choose_seat(roster, peer, hello) : index;
    if (index == NO_ROBOT) {
        turn_away(roster, peer, hello);
    } else if (peer->revision < roster->revision) {
        char *reason = format_text("the run has %s, which needs revision %u of the protocol",
                                   roster->model_needs, roster->revision);
        roster_refuse(roster, peer, reason);
        free(reason);
        roster->outdated++;
        roster->outdated_orphan |= !peer->parent;
    } else {
        take_seat(roster, index, peer, hello);
    }
}
