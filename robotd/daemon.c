#include "robotd/daemon.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/memory.h"
#include "robotd/link.h"
#include "robotd/responder.h"
#include "robotd/signals.h"

#include <string.h>
#include <unistd.h>

// How long a silence lasts before the sockets are replaced, until a scheduler names its own time.
// It doubles, because a scheduler that greets thousands is slow rather than gone.
static const double FIRST_PATIENCE = 2;
static const double LAST_PATIENCE = 8;
// A scheduler that started us cannot be gone: we would have gone with it.
static const double CHILD_PATIENCE = 60;
static const double UNREACHABLE_RETRY = 0.25;
// A failure must reach the scheduler before the news that we have left, which goes another way.
enum { HEAD_START_US = 900000, STOPPED_CHECK_US = 20000 };

typedef struct {
    const Options *options;
    const Upbringing *upbringing; // or NULL
    sigset_t thaw;                // SIGCONT, which is blocked so that it can be asked after
    Link link;
    Responder responder;
    double patience;
    double heard_at;
    bool complained, failed;
    KeyTrouble trouble; // the last that was logged
    Error error;
    bool unreachable; // `error` says why
} Daemon;

static double least_patience(const Daemon *self) {
    return self->options->scheduler ? CHILD_PATIENCE : FIRST_PATIENCE;
}

static void reconnect(Daemon *self, bool as_newcomer) {
    self->unreachable = !link_reconnect(&self->link, as_newcomer, &self->error);
}

// Each handler returns whether to go on. If not, `error` has the exit status.
static bool on_key_trouble(Daemon *self, KeyTrouble trouble) {
    error_format(&self->error, STATUS_BROKEN, "the scheduler at %s %s",
                 address_text(&self->options->address).text, KEY_TROUBLES[trouble]);
    if (!self->options->stay || trouble == KEY_UNLISTED) {
        return false;
    }
    if (trouble != self->trouble) {
        log_line("%s; waiting for another scheduler", self->error.message);
    }
    self->trouble = trouble;
    link_hang_up(&self->link);
    return true;
}

static bool on_silence(Daemon *self) {
    const Options *options = self->options;
    if (sigtimedwait(&self->thaw, NULL, &(struct timespec){0}) == SIGCONT) {
        self->heard_at = clock_seconds(); // the silence was our own
    }
    if (!options->stay && clock_seconds() - self->heard_at >= options->timeout) {
        return !self->unreachable &&
               broken(&self->error, "no scheduler answered at %s for %g s; check the address",
                      address_text(&options->address).text, options->timeout);
    }
    reconnect(self, false);
    self->patience = greater(lesser(2 * self->patience, LAST_PATIENCE), least_patience(self));
    return true;
}

// A scheduler that started us shares our standard error, and says it better.
static void send_failure(Daemon *self, uint64_t token, const Error *failure) {
    if (!self->failed && !options_spawned(self->options)) {
        error_report(failure);
    }
    self->failed = true;
    char *reason =
        format_text("%s%s%s", failure->message, failure->quoted[0] ? "\n" : "", failure->quoted);
    link_send(&self->link,
              (Reply){REPLY_FAILURE, token, .reason = reason, .reason_size = strlen(reason)});
    free(reason);
}

static bool on_goodbye(Daemon *self, const Call *goodbye) {
    const char *refusal = goodbye->refusal;
    if (refusal[0] && !self->options->stay) {
        return broken(&self->error, "the scheduler refused this robot: %.200s", refusal);
    }
    if (!refusal[0]) {
        Error failure;
        if (!decider_finish(&self->responder.decider, &failure)) {
            send_failure(self, goodbye->token, &failure);
            usleep(HEAD_START_US);
        }
        link_take_leave(&self->link, goodbye->linger_ms);
    }
    if (!self->options->stay) {
        self->error.status = STATUS_OK;
        return self->failed && !options_spawned(self->options) &&
               broken(&self->error, "this robot made the run fail");
    }
    // A refused robot asks again after its next silence.
    if (!refusal[0]) {
        reconnect(self, true);
        self->failed = false;
    }
    self->patience = FIRST_PATIENCE;
    return true;
}

static bool on_roll_call(Daemon *self, const Call *call) {
    Error why;
    if (!responder_prepare(&self->responder, call, &why)) {
        send_failure(self, call->token, &why);
        return self->options->stay || broken(&self->error, "this robot cannot take part");
    }
    char host[256] = "";
    gethostname(host, sizeof host - 1);
    pid_t process = self->options->process_id ? self->options->process_id : getpid();
    const Upbringing *upbringing = self->upbringing;
    if (upbringing && call->summons &&
        write(upbringing->summons, &self->link.reached, sizeof(Address)) < 0) {
        // The pipe is full of summonses already.
    }
    link_send(&self->link, (Reply){.kind = REPLY_HELLO,
                                   .token = call->token,
                                   .process_id = (uint32_t)process,
                                   .algorithm = label_from(self->responder.algorithm->name),
                                   .host = label_from(host),
                                   .group = self->options->group,
                                   .revision = PROTOCOL_REVISION,
                                   .has_kin = upbringing != NULL,
                                   .kin = upbringing ? upbringing->kin : (Kin){.life = 0}});
    return true;
}

// After a failure it stays for the goodbye: to leave might be taken for a crash, and tolerated.
static void on_look(Daemon *self, const Call *look) {
    if (responder_answer(&self->responder, look->token, &look->view)) {
        link_send(&self->link, (Reply){.kind = REPLY_MOVE,
                                       .token = look->token,
                                       .decision = self->responder.decision,
                                       .why = self->responder.decider.why.text});
    } else {
        send_failure(self, look->token, &self->responder.failure);
    }
}

static bool on_call(Daemon *self, const Call *call, Decoding decoding) {
    if (decoding == MESSAGE_WRONG_VERSION) {
        return broken(&self->error, "the scheduler speaks protocol %u, and this robot %d",
                      call->version, PROTOCOL_VERSION);
    }
    if (decoding != MESSAGE_OK) {
        if (!self->complained) {
            log_line("refused a %s call, and will refuse any more in silence",
                     decoding == MESSAGE_NOT_FINITE ? "non-finite" : "malformed");
        }
        self->complained = true;
        return true;
    }
    self->heard_at = clock_seconds();
    self->patience = greater(call->patience_ms / 1e3, least_patience(self));
    self->trouble = KEY_FINE;
    self->link.attempts = 0;
    if (call->kind == CALL_ROLL) {
        return on_roll_call(self, call);
    }
    if (call->kind == CALL_LOOK) {
        on_look(self, call);
    }
    return call->kind != CALL_GOODBYE || on_goodbye(self, call);
}

// To stop a robotd of one robot is to stop that robot, and SIGSTOP cannot be passed on.
static bool parent_is_stopped(const Upbringing *upbringing) {
    char text[64] = "";
    if (!upbringing || upbringing->parent_stat < 0 ||
        pread(upbringing->parent_stat, text, sizeof text - 1, 0) < 0) {
        return false;
    }
    const char *name_end = strrchr(text, ')');
    return name_end && strncmp(name_end, ") T", 3) == 0;
}

int daemon_run(const Options *options, const Upbringing *upbringing) {
    Daemon self = {.options = options,
                   .upbringing = upbringing,
                   .thaw = block_signals((int[]){SIGCONT}, 1, NULL),
                   .responder = responder_new(options),
                   .patience = options->scheduler ? CHILD_PATIENCE : FIRST_PATIENCE,
                   .heard_at = clock_seconds()};
    bool running = link_open(&self.link, options, &self.error);
    if (running) {
        reconnect(&self, false);
    }
    while (running) {
        double wait =
            lesser(self.unreachable ? UNREACHABLE_RETRY : self.patience, options->timeout);
        Call call;
        Decoding decoding = MESSAGE_OK;
        KeyTrouble trouble = KEY_FINE;
        if (link_receive(&self.link, wait, &call, &decoding, &trouble)) {
            while (parent_is_stopped(upbringing)) {
                usleep(STOPPED_CHECK_US);
            }
            running = on_call(&self, &call, decoding);
        } else {
            running = trouble ? on_key_trouble(&self, trouble) : on_silence(&self);
        }
    }
    link_close(&self.link);
    decider_free(&self.responder.decider);
    return self.error.status == STATUS_OK ? STATUS_OK : error_report(&self.error);
}
