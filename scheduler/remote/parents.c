#include "scheduler/remote/parents.h"

#include "common/memory.h"
#include "scheduler/world/script.h"

void parents_order(Roster *roster, size_t seat) {
    Peer *parent = roster->seats[seat].parent;
    if (parent) {
        roster->seats[seat].unconfirmed = parent->wanted = parent->has_news = true;
        roster->ordered_at = roster->now;
    }
}

void parents_send(Roster *roster) {
    for (Peer *peer = zhashx_first(roster->peers); peer; peer = zhashx_next(roster->peers)) {
        const Peer *parent = peer->parent;
        if (parent && parent->has_news && !parent->subscribed && !peer->dismissed) {
            roster_call(roster, peer); // with a summons
        }
    }
    for (size_t i = 0; i < roster->count; i++) {
        Peer *parent = roster->seats[i].parent;
        if (parent && parent->has_news) {
            parent->has_news = parent->greeted = false;
            random_bytes(&parent->token, sizeof parent->token);
            roster_call(roster, parent);
        }
    }
}

// Only the parent has seen the token.
void parents_hear(Roster *roster, Peer *peer, const Reply *reply) {
    if (!peer || !peer->is_parent || reply->kind != REPLY_DONE) {
        hub_refuse(roster->hub, REFUSED_MALFORMED, "a reply that does not suit its sender");
    } else if (reply->token == peer->token && !peer->greeted) {
        peer->greeted = true;
        for (size_t i = 0; i < roster->count; i++) {
            roster->seats[i].unconfirmed &= roster->seats[i].parent != peer;
        }
    }
}

// The orders stand, and a parent that comes back still carries them out.
static void stop_waiting(Seat *seat, LossPolicy policy) {
    bool running = seat->process == PROCESS_RUNNING;
    seat->unconfirmed = seat->expected = false;
    if (policy == LOSS_WAIT) {
        seat->troubled = true;
        seat->overdue = running;
    } else {
        seat->unheeded = true;
        seat->lost |= running;
    }
}

void parents_tend(Roster *roster) {
    const NetworkOptions *options = &roster->options;
    double allowed =
        lesser(options->decider.timeout + roster_patience(roster), options->join_timeout);
    RobotList late = {0};
    for (size_t i = 0; i < roster->count && roster->now - roster->ordered_at >= allowed; i++) {
        if (roster->seats[i].unconfirmed) {
            stop_waiting(&roster->seats[i], options->on_loss);
            robot_list_add(&late, i);
        }
    }
    if (late.count > 0) {
        hub_notice(roster->hub, "the signal for %s was not confirmed in %g s%s",
                   roster_names(roster, late.robots, late.count).text, allowed,
                   options->on_loss == LOSS_WAIT ? "" : ", which counts as a loss");
    }
    free(late.robots);
}

bool parents_exist(const Roster *roster, const RobotList *robots, const char *fault, Error *error) {
    RobotList orphans = {0};
    for (size_t i = 0; i < robots->count; i++) {
        const Seat *seat = &roster->seats[robots->robots[i]];
        if (seat->peer && !seat->parent) {
            robot_list_add(&orphans, robots->robots[i]);
        }
    }
    bool ok = orphans.count == 0 ||
              broken(error,
                     "%s cannot take '%s': an old robotd, or a robot of another make, has no "
                     "parent to signal it",
                     roster_names(roster, orphans.robots, orphans.count).text, fault);
    free(orphans.robots);
    return ok;
}

// A draw may fall on any robot. The caller frees them.
static RobotList targets_of(const Roster *roster, const Step *step) {
    RobotList targets = {0};
    size_t count = step->all || step->random ? roster->count : step->robots.count;
    for (size_t i = 0; i < count && step->action->need == NEEDS_PROCESSES; i++) {
        robot_list_add(&targets, step->all || step->random ? i : step->robots.robots[i]);
    }
    return targets;
}

bool parents_can_take(const Roster *roster, const Step *step, Error *error) {
    RobotList targets = targets_of(roster, step);
    bool ok = parents_exist(roster, &targets, step->action->name, error);
    free(targets.robots);
    return ok;
}

static bool is_past(const World *world, const Step *step) {
    return step_last_round(step) <= world->round;
}

void parents_foresee(Roster *roster, const World *world) {
    for (size_t i = 0; i < world->step_count; i++) {
        const Step *step = &world->script[i].step;
        RobotList targets = is_past(world, step) ? (RobotList){0} : targets_of(roster, step);
        for (size_t j = 0; j < targets.count; j++) {
            roster->seats[targets.robots[j]].signalled = true;
            roster->first_signal = roster->first_signal ? roster->first_signal : step->action->name;
        }
        free(targets.robots);
    }
    for (size_t i = 0; i < roster->count; i++) {
        roster->seats[i].signalled |= world->robots[i].process != PROCESS_RUNNING;
    }
}

bool parents_suffice(const Roster *roster, const World *world, Error *error) {
    for (size_t i = 0; i < world->step_count; i++) {
        const Step *step = &world->script[i].step;
        if (!is_past(world, step) && !parents_can_take(roster, step, error)) {
            return error_within(error, "%s", step->place);
        }
    }
    return true;
}
