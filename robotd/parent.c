// A parent has no socket and no thread until one of its robots passes on a scheduler's summons. It
// then connects where that robot did, with the same key. When the orders stop it undoes them all.
#include "robotd/parent.h"

#include "common/clock.h"
#include "common/log.h"
#include "common/memory.h"
#include "robotd/daemon.h"
#include "robotd/family.h"
#include "robotd/link.h"
#include "robotd/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <unistd.h>

// In seconds. Patience is at least this, whatever a call promises.
static const double LEAST_PATIENCE = 4;
static const double GLANCE = 0.05;

typedef struct {
    Options options; // with the address of the last summons
    Family family;
    Upbringing upbringing;
    Link link; // open while it has a context
    bool summoned;
    double patience, heard_at;
    int signals, summonses;
    int stop; // the status to end with at once, or 0
} Parent;

static void disconnect(Parent *self) {
    if (self->link.context) {
        link_close(&self->link);
        self->link = (Link){0};
    }
}

static void undo_orders(Parent *self) {
    family_obey(&self->family, NULL, 0);
    self->summoned = false;
}

static void on_call(Parent *self, const Call *call) {
    if (call->kind == CALL_ORDERS) {
        self->heard_at = clock_seconds();
        self->patience = greater(call->patience_ms / 1e3, LEAST_PATIENCE);
        family_obey(&self->family, call->orders, call->order_count);
        // Forking takes the link down, and the orders come again when it is back.
        if (!family_has_due(&self->family)) {
            link_send(&self->link, (Reply){.kind = REPLY_DONE, .token = call->token});
        }
    } else if (call->kind == CALL_GOODBYE) {
        family_end_faults(&self->family, self->options.stay);
        self->summoned = false;
    } else if (call->kind == CALL_ROLL) { // from a scheduler that does not know us
        undo_orders(self);
    }
}

// A failure to connect is one more kind of silence.
static void listen_for_orders(Parent *self) {
    Link *link = &self->link;
    Error ignored;
    bool opening = !link->context;
    if (opening && link_open(link, &self->options, &ignored)) {
        link->topic = self->upbringing.kin.parent;
        self->heard_at = clock_seconds();
    }
    if (link->context && (!link->calls || (link->knocked && link->handshake.dropped))) {
        link_reconnect(link, false, &ignored);
    }
    Call call;
    Decoding decoding = MESSAGE_OK;
    KeyTrouble trouble = KEY_FINE;
    if (link_receive(link, GLANCE, &call, &decoding, &trouble) && decoding == MESSAGE_OK) {
        on_call(self, &call);
    } else if (clock_seconds() - self->heard_at > self->patience) {
        undo_orders(self);
    }
}

static void read_summonses(Parent *self) {
    for (Address address; read(self->summonses, &address, sizeof address) == sizeof address;) {
        if (!self->summoned) {
            self->options.address = address;
            self->summoned = true;
        }
    }
}

static void read_signals(Parent *self) {
    for (struct signalfd_siginfo info; read(self->signals, &info, sizeof info) == sizeof info;) {
        self->stop = info.ssi_signo == SIGCHLD ? self->stop : STATUS_SIGNAL + (int)info.ssi_signo;
    }
}

// False when the parent's work is over.
static bool attend(Parent *self) {
    if (self->summoned) {
        listen_for_orders(self);
    } else {
        struct pollfd events[] = {{.fd = self->signals, .events = POLLIN},
                                  {.fd = self->summonses, .events = POLLIN}};
        poll(events, LENGTH_OF(events), -1);
    }
    if (!self->summoned || family_has_due(&self->family)) {
        disconnect(self);
    }
    read_summonses(self);
    read_signals(self);
    // One robot's death is a fault for the scheduler to see, not a reason to end the others.
    bool any = family_reap(&self->family);
    if (any && self->family.saw_end) { // even if our own goodbye was lost
        family_end_faults(&self->family, false);
        any = family_reap(&self->family);
    }
    return any && !self->stop;
}

static bool prepare(Parent *self, sigset_t *before) {
    struct sigaction hangup;
    sigaction(SIGHUP, NULL, &hangup); // a blocked signal arrives even if nohup has it ignored
    sigset_t awaited = block_signals((int[]){SIGCHLD, SIGINT, SIGTERM, SIGHUP},
                                     hangup.sa_handler == SIG_IGN ? 3 : 4, before);
    int ends[2];
    self->signals = signalfd(-1, &awaited, SFD_NONBLOCK | SFD_CLOEXEC);
    if (self->signals < 0 || pipe2(ends, O_NONBLOCK | O_CLOEXEC) != 0) {
        return false;
    }
    self->summonses = ends[0];
    self->upbringing = (Upbringing){
        .summons = ends[1],
        .parent_stat =
            self->family.count == 1 ? open("/proc/self/stat", O_RDONLY | O_CLOEXEC) : -1};
    random_bytes(&self->upbringing.kin.parent, sizeof(Name));
    return true;
}

// Whoever started one robot sees it end by the signal that ended it.
static void end_as_lone_robot(const Parent *self) {
    int number = self->stop == STATUS_SIGNAL + SIGHUP ? SIGHUP : self->family.signal;
    if (self->family.count == 1 && number) {
        sigset_t none;
        sigemptyset(&none);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0});
        signal(number, SIG_DFL);
        raise(number);
        sigprocmask(SIG_SETMASK, &none, NULL);
    }
}

int parent_run(const Options *options) {
    Parent self = {
        .options = *options, .family = family_new(options->count), .patience = LEAST_PATIENCE};
    sigset_t before;
    pid_t parent = getpid();
    size_t born = SIZE_MAX;
    if (!prepare(&self, &before)) {
        Error error;
        error_format(&error, STATUS_BROKEN, "cannot start robots: %s", strerror(errno));
        self.stop = error_report(&error);
    }
    while (!self.stop) {
        self.stop = family_fork_due(&self.family, &born) ? 0 : STATUS_BROKEN;
        if (self.stop || born != SIZE_MAX || !attend(&self)) {
            break;
        }
    }
    if (born != SIZE_MAX) {
        self.upbringing.kin.child = (uint32_t)born;
        self.upbringing.kin.life = self.family.children[born].life;
        free(self.family.children);
        close(self.signals);
        close(self.summonses);
        sigprocmask(SIG_SETMASK, &before, NULL);
        return follow(parent, SIGKILL) ? daemon_run(options, &self.upbringing) : STATUS_BROKEN;
    }
    family_end(&self.family);
    free(self.family.children);
    disconnect(&self);
    end_as_lone_robot(&self);
    return self.stop ? self.stop : self.family.worst;
}
