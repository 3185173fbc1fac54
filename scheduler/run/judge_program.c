#include "scheduler/run/judge_program.h"

#include "common/memory.h"
#include "robotd/program/program.h"
#include "scheduler/run/ruling_json.h"

#include <pthread.h>

typedef struct {
    const char *command;
    double timeout;
    Caller caller;
    pthread_mutex_t lock;
    Program **idle;
    size_t idle_count;
} Copies;

// NULL if none is idle.
static Program *take_idle(Copies *self) {
    pthread_mutex_lock(&self->lock);
    Program *program = self->idle_count ? self->idle[--self->idle_count] : NULL;
    pthread_mutex_unlock(&self->lock);
    return program;
}

static void put_back(Copies *self, Program *program) {
    pthread_mutex_lock(&self->lock);
    self->idle = required(reallocarray(self->idle, self->idle_count + 1, sizeof(Program *)));
    self->idle[self->idle_count++] = program;
    pthread_mutex_unlock(&self->lock);
}

static const char *read_ruling(const char *line, size_t length, void *ruling) {
    return ruling_parse(line, length, ruling);
}

static bool ask(void *context, const Standing *standing, Ruling *ruling, Error *error) {
    Copies *self = context;
    Program *program = take_idle(self);
    if (!program) {
        program = program_start_as((ProgramRole){.name = "judge", .input = "state"}, self->command,
                                   self->timeout, &self->caller, error);
    }
    char *line = standing_text(standing);
    bool ok = program && program_ask(program, line, read_ruling, ruling, error);
    free(line);
    if (ok) {
        put_back(self, program);
    } else {
        program_destroy(&program);
    }
    return ok;
}

static bool finish(void *context, Error *error) {
    bool ok = true;
    for (Program *program = NULL; (program = take_idle(context));) {
        ok = ok && program_finish(program, error);
        program_destroy(&program);
    }
    return ok;
}

UsersJudge judge_program_new(const char *command, double timeout, const Caller *caller) {
    Copies *self = allocate(1, sizeof *self);
    *self = (Copies){.command = command, .timeout = timeout, .caller = *caller};
    pthread_mutex_init(&self->lock, NULL);
    return (UsersJudge){
        .present = true, .ask = ask, .context = self, .name = command, .finish = finish};
}

void judge_program_free(UsersJudge *judge) {
    Copies *self = judge->context;
    if (self) {
        for (size_t i = 0; i < self->idle_count; i++) {
            program_destroy(&self->idle[i]);
        }
        pthread_mutex_destroy(&self->lock);
        free(self->idle);
        free(self);
    }
    *judge = (UsersJudge){0};
}
