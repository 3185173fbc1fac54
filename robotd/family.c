#include "robotd/family.h"

#include "common/memory.h"
#include "robotd/signals.h"

#include <signal.h>
#include <sys/wait.h>

Family family_new(size_t count) {
    Family self = {.children = allocate(count, sizeof(Child)), .count = count};
    for (size_t i = 0; i < count; i++) {
        self.children[i].due = true;
    }
    return self;
}

static void send_signal(const Child *child, int signal) {
    if (child->pid > 0) {
        kill(child->pid, signal);
    }
}

static void end(Child *child) {
    if (child->pid > 0) {
        kill(child->pid, SIGKILL);
        waitpid(child->pid, NULL, 0);
        child->pid = 0;
    }
}

void family_end(Family *self) {
    for (size_t i = 0; i < self->count; i++) {
        send_signal(&self->children[i], SIGKILL);
    }
    for (size_t i = 0; i < self->count; i++) {
        end(&self->children[i]);
    }
}

static void obey(Child *child, ChildOrder order) {
    if (order.state == ORDER_KILL) {
        end(child);
    } else if (child->state == ORDER_KILL || order.life > child->life) {
        end(child);
        child->life = order.life > child->life ? order.life : child->life + 1;
        child->due = true;
    } else if (order.state == ORDER_FREEZE || child->state == ORDER_FREEZE) {
        send_signal(child, order.state == ORDER_FREEZE ? SIGSTOP : SIGCONT);
    }
    child->state = (OrderState)order.state;
}

void family_obey(Family *self, const ChildOrder *orders, size_t count) {
    ChildOrder *for_each = allocate(self->count, sizeof *for_each);
    for (size_t i = 0; i < count; i++) {
        if (orders[i].child < self->count) {
            for_each[orders[i].child] = orders[i];
        }
    }
    for (size_t i = 0; i < self->count; i++) {
        obey(&self->children[i], for_each[i]);
    }
    free(for_each);
}

void family_end_faults(Family *self, bool again) {
    for (Child *child = self->children; child < self->children + self->count; child++) {
        if (child->state != ORDER_RUN) {
            end(child);
            *child = (Child){.life = child->life + 1, .due = again};
        }
    }
}

bool family_has_due(const Family *self) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->children[i].due) {
            return true;
        }
    }
    return false;
}

bool family_fork_due(Family *self, size_t *born) {
    for (size_t i = 0; i < self->count; i++) {
        Child *child = &self->children[i];
        if (!child->due) {
            continue;
        }
        child->due = false;
        child->pid = fork_robot(i, self->count);
        if (child->pid == 0) {
            *born = i;
        }
        if (child->pid <= 0) {
            return child->pid == 0;
        }
        if (child->state == ORDER_FREEZE) {
            send_signal(child, SIGSTOP);
        }
    }
    return true;
}

// Process 1 of a container is given orphans too, which are no robots.
static void note_end(Family *self, pid_t pid, int status) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->children[i].pid == pid) {
            self->children[i] = (Child){.life = self->children[i].life};
            self->worst = shell_status(status) > self->worst ? shell_status(status) : self->worst;
            self->signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
            self->saw_end |= status == 0;
            return;
        }
    }
}

bool family_reap(Family *self) {
    int status = 0;
    for (pid_t pid = 0; (pid = waitpid(-1, &status, WNOHANG)) > 0;) {
        note_end(self, pid, status);
    }
    for (const Child *child = self->children; child < self->children + self->count; child++) {
        if (child->pid > 0 || child->due || child->state == ORDER_KILL) {
            return true;
        }
    }
    return false;
}
