#include "scheduler/sweep/worker.h"

#include "common/memory.h"
#include "scheduler/scenario/draw.h"
#include "scheduler/scenario/save.h"
#include "scheduler/swarm/local.h"
#include "scheduler/sweep/trial.h"
#include "scheduler/world/random.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

// Whoever answers the looks of the cells that have one `program`.
typedef struct {
    const char *program;
    const Algorithm *algorithm;
    size_t robots; // the most that its swarm serves
    Swarm *swarm;
} Player;

// A job that is being played. Its scenario serves the next too, if that has the same start.
typedef struct {
    const Job *job;
    const Cell *cell;
    size_t start;
    uint64_t seed; // the scenario's own
    bool start_has_seed;
} Slot;

struct Worker {
    const Sweep *sweep;
    Player *players;
    size_t player_count;
    Scratch scratch;
    size_t width;
    Slot *slots; // and for each of them:
    Scenario *scenarios;
    RunResult *results;
    WhyCounts whys;
};

static void give_swarm(const Sweep *sweep, Player *player, const Algorithm *algorithm,
                       size_t robots) {
    LocalOptions options = {
        .decider = sweep->decider, .robots = robots, .unobserved = !sweep->traces};
    if (player->program) {
        options.decider.program = player->program;
        options.decider.callback = NULL;
        options.decider.callback_for_many = NULL;
    }
    swarm_destroy(&player->swarm);
    *player = (Player){.program = player->program,
                       .algorithm = algorithm,
                       .robots = robots,
                       .swarm = local_swarm_new(algorithm, &options)};
}

static size_t player_width(const Worker *self, const Player *player) {
    return player->swarm->most_offered && !self->sweep->traces ? player->swarm->most_offered : 1;
}

Worker *worker_new(const Sweep *sweep) {
    Worker *self = allocate(1, sizeof *self);
    const Cell *end = sweep->cells + sweep->cell_count;
    size_t robots = 0;
    self->sweep = sweep;
    for (const Cell *cell = sweep->cells; cell < end; cell++) {
        size_t count = cell->base.scenario.setup.count;
        robots = count > robots ? count : robots;
    }
    for (const Cell *cell = sweep->cells; cell < end; cell++) {
        size_t at = 0;
        while (at < self->player_count && self->players[at].program != cell->program) {
            at++;
        }
        if (at == self->player_count) {
            self->players = grow(self->players, self->player_count++, sizeof(Player));
            self->players[at] = (Player){.program = cell->program};
            give_swarm(sweep, &self->players[at], cell->base.scenario.algorithm, robots);
            size_t width = player_width(self, &self->players[at]);
            self->width = width > self->width ? width : self->width;
        }
    }
    self->slots = allocate(self->width, sizeof(Slot));
    self->scenarios = allocate(self->width, sizeof(Scenario));
    self->results = allocate(self->width, sizeof(RunResult));
    return self;
}

void worker_destroy(Worker **self) {
    Worker *worker = *self;
    for (size_t i = 0; i < worker->player_count; i++) {
        swarm_destroy(&worker->players[i].swarm);
    }
    for (size_t i = 0; i < worker->width; i++) {
        scenario_free(&worker->scenarios[i]);
    }
    free(worker->players);
    free(worker->slots);
    free(worker->scenarios);
    free(worker->results);
    free(worker->scratch.next);
    free(worker);
    *self = NULL;
}

size_t worker_width(const Worker *self) { return self->width; }

bool worker_finish(Worker *self, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < self->player_count; i++) {
        ok = self->players[i].swarm->finish(self->players[i].swarm, error);
    }
    return ok;
}

static bool fill_slot(Worker *self, size_t index, const Job *job, Error *error) {
    Slot *slot = &self->slots[index];
    Scenario *scenario = &self->scenarios[index];
    slot->job = job;
    if (slot->cell == job->cell && slot->start == job->start->number) {
        return true;
    }
    scenario_free(scenario);
    bool ok = start_scenario(&job->cell->base, self->sweep->starts, job->start, scenario,
                             &slot->start_has_seed, error) &&
              (!job->start->json || cell_prepare(job->cell, scenario, error));
    slot->cell = ok ? job->cell : NULL;
    slot->start = job->start->number;
    slot->seed = scenario->setup.seed;
    return ok;
}

bool worker_check(Worker *self, const Job *job, Error *error) {
    return fill_slot(self, 0, job, error);
}

static void draw(Worker *self, size_t index) {
    const Slot *slot = &self->slots[index];
    Setup *setup = &self->scenarios[index].setup;
    uint64_t run = ((uint64_t)slot->start << 32) + slot->job->run;
    Random random = random_for(slot->seed, run, setup->count * 8 + setup->faults, FOR_SWEEP);
    setup->seed = slot->start_has_seed && slot->job->run == 0 ? slot->seed : random_seed(&random);
    if (self->scratch.left < scratch_size_for(2 * setup->count)) {
        free(self->scratch.next);
        self->scratch = scratch_new(2 * setup->count);
    }
    scenario_draw(&self->scenarios[index], self->scratch);
}

static bool make_folder(const char *folder, Error *error) {
    return mkdir(folder, 0777) == 0 || errno == EEXIST ||
           broken(error, "cannot make %s: %s", folder, strerror(errno));
}

static char *failure_path(const Sweep *sweep, const Job *job, const RunResult *result) {
    enum { MOST_BYTES = 160 }; // of the values, since a file's name has 255
    const Varied *varied = &job->cell->varied;
    Draft draft;
    FILE *file = draft_open(&draft);
    fprintf(file, "%s/", sweep->failures);
    for (size_t i = 0, used = 0; i < varied->count; i++) {
        const char *value = varied->values[i] + strspn(varied->values[i], "./");
        for (; *value && used < MOST_BYTES; value++, used++) {
            putc(isalnum((unsigned char)*value) || strchr("+-.", *value) ? *value : '_', file);
        }
        putc('-', file);
    }
    fprintf(file, "%s%.0zu-n%zu-f%zu-%" PRIu64 ".yaml", cell_layout(job->cell, sweep->starts),
            job->start->number, result->robots, result->faults, result->seed);
    return draft_close(&draft);
}

static bool save_failure(const Worker *self, size_t index, Swarm *swarm, Error *error) {
    const Job *job = self->slots[index].job;
    const RunResult *result = &self->results[index];
    if (!make_folder(self->sweep->failures, error)) {
        return false;
    }
    Scenario small = scenario_copy(&self->scenarios[index]);
    trial_shrink(&small, result, swarm);
    char *path = failure_path(self->sweep, job, result);
    char *comment = format_text("Shrunk from run %zu of a sweep, which had %zu robots and ended %s "
                                "(%s) after %zu rounds.%s",
                                job->run, result->robots, OUTCOME_NAMES[result->outcome],
                                result->cause ? result->cause : "not as expected", result->rounds,
                                small.judge.present ? "\nRun it with the same --judge." : "");
    bool ok = scenario_save(&small, comment, path, error);
    free(path);
    free(comment);
    scenario_free(&small);
    return ok;
}

static bool record(Worker *self, size_t index, Swarm *swarm, Error *error) {
    const char *folder = self->sweep->traces;
    char *path = format_text("%s/run-%06zu.jsonl", folder, self->slots[index].job->number + 1);
    bool ok = make_folder(folder, error) && trial_record(&self->scenarios[index], swarm, path,
                                                         &self->results[index], &self->whys, error);
    free(path);
    return ok;
}

// A start may bring more robots than the swarm serves, or another algorithm.
static bool fit_swarm(Worker *self, Player *player, size_t first, size_t end, Error *error) {
    const Algorithm *algorithm = self->scenarios[first].algorithm;
    size_t robots = player->robots;
    for (size_t i = first; i < end; i++) {
        robots = self->scenarios[i].setup.count > robots ? self->scenarios[i].setup.count : robots;
    }
    if (algorithm == player->algorithm && robots == player->robots) {
        return true;
    }
    bool ok = player->swarm->finish(player->swarm, error);
    give_swarm(self->sweep, player, algorithm, robots);
    return ok;
}

static bool play_slots(Worker *self, Player *player, size_t filled, Error *error) {
    const Sweep *sweep = self->sweep;
    bool ok = true;
    for (size_t first = 0, count = 0; ok && first < filled; first += count) {
        ok = fit_swarm(self, player, first, filled, error);
        count = player_width(self, player);
        count = count < filled - first ? count : filled - first;
        ok = ok && (sweep->traces ? record(self, first, player->swarm, error)
                                  : trials_run(self->scenarios + first, count, player->swarm,
                                               self->results + first, &self->whys, error));
        for (size_t i = first; ok && sweep->failures && i < first + count; i++) {
            ok = !self->results[i].failed || save_failure(self, i, player->swarm, error);
        }
    }
    return ok;
}

bool worker_play(Worker *self, const Job *jobs, size_t count, RunResult *results, Error *error) {
    for (Player *player = self->players; player < self->players + self->player_count; player++) {
        size_t filled = 0;
        for (const Job *job = jobs; job < jobs + count; job++) {
            if (job->cell->program != player->program) {
                continue;
            }
            if (!fill_slot(self, filled, job, error)) {
                return false;
            }
            draw(self, filled++);
        }
        memset(self->results, 0, filled * sizeof *results);
        bool ok = play_slots(self, player, filled, error);
        for (size_t i = 0; i < filled; i++) {
            results[self->slots[i].job - jobs] = self->results[i];
        }
        if (!ok) {
            return false;
        }
    }
    return true;
}

void worker_hand_over_whys(Worker *self, WhyCounts *whys) {
    why_counts_merge(whys, &self->whys);
    self->whys = (WhyCounts){0};
}
