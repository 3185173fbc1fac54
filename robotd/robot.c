#include "robotd/robot.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/memory.h"
#include "common/wire/handshake.h"
#include "robotd/link.h"

#include <string.h>
#include <unistd.h>

// How long a silence lasts before the sockets are replaced, until a scheduler names its own time.
// It doubles, because a scheduler that greets thousands is slow rather than gone.
static const double FIRST_PATIENCE = 2;
static const double LAST_PATIENCE = 8;
// A scheduler that started us cannot be gone: we would have gone with it.
static const double CHILD_PATIENCE = 60;
static const double RESOLVE_RETRY = 0.5;

typedef struct {
    const Options *options;
    Link link;
    const Algorithm *algorithm;
    Scratch scratch;
    double patience;
    double heard_at;
    bool complained;
    Error error;
    bool unreachable; // `error` says why
} Robot;

static Point compute(Robot *robot, const Call *look) {
    if (robot->scratch.left < scratch_size_for(look->count)) {
        free(robot->scratch.next);
        robot->scratch = scratch_new(look->count);
    }
    View view = {look->faults, look->points, look->count};
    return robot->algorithm->move(&view, robot->scratch);
}

static void reconnect(Robot *robot, bool as_newcomer) {
    robot->unreachable = !link_reconnect(&robot->link, as_newcomer, &robot->error);
}

// Each handler returns whether to go on. If not, `error` has the exit status.
static bool on_silence(Robot *robot) {
    const Options *options = robot->options;
    AddressText address = address_text(&options->address);
    if (handshake_refused(robot->link.handshake)) {
        return broken(&robot->error, "the scheduler at %s refused this key", address.text);
    }
    if (!options->stay && clock_seconds() - robot->heard_at >= options->timeout) {
        return robot->unreachable
                   ? false
                   : broken(&robot->error,
                            "no scheduler answered at %s for %g s; check the address and %s",
                            address.text, options->timeout,
                            options->secure ? "that the key is for that scheduler"
                                            : "whether it needs --key");
    }
    reconnect(robot, false);
    robot->patience = lesser(2 * robot->patience, LAST_PATIENCE);
    return true;
}

static bool on_goodbye(Robot *robot, const Call *goodbye) {
    const char *refusal = goodbye->refusal;
    if (!refusal[0]) {
        link_take_leave(&robot->link, goodbye->linger_ms);
    }
    if (refusal[0] && !robot->options->stay) {
        return broken(&robot->error, "the scheduler refused this robot: %.200s", refusal);
    }
    if (!robot->options->stay) {
        robot->error.status = STATUS_OK;
        return false;
    }
    // A refused robot asks again after its next silence.
    if (!refusal[0]) {
        reconnect(robot, true);
    }
    robot->patience = FIRST_PATIENCE;
    return true;
}

static bool on_roll_call(Robot *robot, const Call *call) {
    const char *named = call->algorithm.text;
    const Algorithm *algorithm = robot->options->algorithm;
    if (!algorithm) {
        algorithm = named[0] ? algorithm_named(named) : ALGORITHMS;
    }
    if (!algorithm) {
        const char *reason = robot->error.message;
        error_format(&robot->error, STATUS_BROKEN,
                     "the scheduler names the algorithm '%s', which robotd " PROJECT_VERSION
                     " does not have",
                     named);
        link_send(&robot->link, (Reply){REPLY_FAILURE, call->token, .reason = reason,
                                        .reason_size = strlen(reason)});
        return robot->options->stay;
    }
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    robot->algorithm = algorithm;
    link_send(&robot->link, (Reply){REPLY_HELLO, call->token, .process_id = (uint32_t)getpid(),
                                    label_from(algorithm->name), label_from(host)});
    return true;
}

static bool on_call(Robot *robot, const Call *call, Decoding decoding) {
    if (decoding == MESSAGE_WRONG_VERSION) {
        return broken(&robot->error, "the scheduler speaks protocol %u, and this robot %d",
                      call->version, PROTOCOL_VERSION);
    }
    if (decoding != MESSAGE_OK) {
        if (!robot->complained) {
            log_line("refused a %s call, and will refuse any more in silence",
                     decoding == MESSAGE_NOT_FINITE ? "non-finite" : "malformed");
        }
        robot->complained = true;
        return true;
    }
    robot->heard_at = clock_seconds();
    robot->patience = greater(call->patience_ms / 1e3, FIRST_PATIENCE);
    robot->link.attempts = 0;
    Reply reply = {.token = call->token};
    if (call->kind == CALL_ROLL) {
        return on_roll_call(robot, call);
    }
    if (call->kind == CALL_LOOK) {
        reply.kind = REPLY_MOVE;
        reply.destination = compute(robot, call);
        link_send(&robot->link, reply);
    }
    return call->kind != CALL_GOODBYE || on_goodbye(robot, call);
}

int robot_run(const Options *options) {
    Robot robot = {.options = options,
                   .algorithm = options->algorithm ? options->algorithm : ALGORITHMS,
                   .patience = options->scheduler ? CHILD_PATIENCE : FIRST_PATIENCE,
                   .heard_at = clock_seconds()};
    bool running = link_open(&robot.link, options, &robot.error);
    if (running) {
        reconnect(&robot, false);
    }
    while (running) {
        double wait = lesser(robot.unreachable ? RESOLVE_RETRY : robot.patience, options->timeout);
        Call call;
        Decoding decoding = MESSAGE_OK;
        running = link_receive(&robot.link, (int)(wait * 1e3) + 1, &call, &decoding)
                      ? on_call(&robot, &call, decoding)
                      : on_silence(&robot);
    }
    link_close(&robot.link);
    free(robot.scratch.next);
    return robot.error.status == STATUS_OK ? STATUS_OK : error_report(&robot.error);
}
