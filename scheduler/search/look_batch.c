// A program's answers depend on the view alone, never on the state or the thread, so they are kept.
#include "scheduler/search/look_batch.h"

#include "common/memory.h"
#include "robotd/program/look_line.h"
#include "scheduler/search/ways.h"

#include <string.h>

enum {
    CACHE_BYTES = 8 << 20, // for all threads together
    REPEATS = 5,           // of every frame of a look, where the frames disagree
    LAST_REPEATS = 512     // of old looks, at the end, so that a small search meets a rare coin too
};

// Of the answer's length and the view's extent: frames that differ by more are asked again.
static const double SAME_ANSWER = 1.3e-9;

struct LookBatch {
    const SearchSpace *space;
    size_t frames;
    Look *looks, *cache;
    size_t count, cache_size;
    bool *is_new;  // for each look
    Point *points; // of a look in another frame
    int32_t *lights;
    Decider decider;
};

LookBatch *look_batch_new(const SearchSpace *space, size_t most) {
    size_t robots = space->form.robots;
    size_t frames = explored_frames(space->search);
    size_t cache_size = searches_program(space->search)
                            ? 1 + CACHE_BYTES / space->search->threads / look_bytes(robots, frames)
                            : 0;
    LookBatch *self = allocate(1, sizeof *self);
    *self = (LookBatch){
        .space = space,
        .frames = frames,
        .looks = looks_new(most, robots, frames),
        .cache = looks_new(cache_size, robots, frames),
        .cache_size = cache_size,
        .is_new = allocate(most, sizeof(bool)),
        .points = allocate(robots, sizeof(Point)),
        .lights = allocate(robots, sizeof(int32_t)),
        .decider = decider_new(space->search->scenario->algorithm, &space->search->decider)};
    return self;
}

void look_batch_destroy(LookBatch **self) {
    if (*self) {
        decider_free(&(*self)->decider);
        free((*self)->looks);
        free((*self)->cache);
        free((*self)->is_new);
        free((*self)->points);
        free((*self)->lights);
        free(*self);
        *self = NULL;
    }
}

void look_batch_clear(LookBatch *self) { self->count = 0; }

const Look *look_batch_get(const LookBatch *self, size_t look) { return &self->looks[look]; }

void look_batch_add(LookBatch *self, const View *view, Ways ways) {
    Look *look = &self->looks[self->count++];
    look_set(look, view);
    look->ways = ways;
    if (!self->decider.built_in) {
        look_sort(look);
    }
    if (!self->decider.built_in || ways.count > 1) {
        look_hash(look, self->space->setup.seed);
    }
}

static View view_of(const LookBatch *self, const Look *look, size_t way) {
    return way_view(look, way, self->points, self->lights);
}

static Decision bring_back(const Look *look, size_t way, Decision decision) {
    Frame frame = way_frame(look, way);
    return (Decision){frame_vector_out(&frame, decision.to), decision.light};
}

static bool send(LookBatch *self, const Look *look, size_t way, Error *error) {
    View view = view_of(self, look, way);
    return decider_send(&self->decider, &view, error);
}

static bool receive(LookBatch *self, const Look *look, size_t way, Decision *decision,
                    Error *error) {
    if (!decider_receive(&self->decider, decision, error)) {
        return false;
    }
    *decision = bring_back(look, way, *decision);
    return true;
}

static bool receive_again(LookBatch *self, const Look *look, size_t way, Error *error) {
    Decision first = look->answers[way];
    Decision second;
    if (!receive(self, look, way, &second, error)) {
        return false;
    }
    if (point_equal(first.to, second.to) && first.light == second.light) {
        return true;
    }
    View view = view_of(self, look, way);
    char *line = allocate(look_line_room(&view) + 1, 1);
    int length = (int)look_line_write(&view, line) - 1;
    error_format(error, STATUS_BROKEN,
                 "the program answers one look in two ways, so it has a memory or a coin of its "
                 "own, and no search can try all that it does. The look: %.*s",
                 length, line);
    free(line);
    return false;
}

static bool frames_disagree(const LookBatch *self, const Look *look) {
    const Decision *answers = look->answers;
    double size = point_length(answers[0].to) + points_extent(look->points, look->view.count);
    for (size_t way = 1; way < self->frames; way++) {
        if (answers[way].light != answers[0].light ||
            point_distance(answers[way].to, answers[0].to) > SAME_ANSWER * size) {
            return true;
        }
    }
    return false;
}

// To tell a program that goes by its frame from one that goes by something else.
static bool repeat(LookBatch *self, const Look *look, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < REPEATS * self->frames; i++) {
        ok = send(self, look, i / REPEATS, error);
    }
    for (size_t i = 0; ok && i < REPEATS * self->frames; i++) {
        ok = receive_again(self, look, i / REPEATS, error);
    }
    return ok;
}

static Look *cached(const LookBatch *self, const Look *look) {
    return &self->cache[look->hash % self->cache_size];
}

static bool receive_all(LookBatch *self, Look *look, Error *error) {
    bool ok = true;
    for (size_t way = 0; ok && way < self->frames; way++) {
        ok = receive(self, look, way, &look->answers[way], error);
        look->why = way == 0 ? self->decider.why : look->why;
    }
    return ok && receive_again(self, look, 0, error);
}

// Each new look goes out in every frame, and then in the first again.
static bool ask_program(LookBatch *self, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < self->count; i++) {
        Look *look = &self->looks[i];
        self->is_new[i] = look->ways.skipped || !look_is_same(look, cached(self, look));
        if (!self->is_new[i]) {
            memcpy(look->answers, cached(self, look)->answers, self->frames * sizeof(Decision));
            look->why = cached(self, look)->why;
        }
        for (size_t way = 0; ok && self->is_new[i] && way <= self->frames; way++) {
            ok = send(self, look, way < self->frames ? way : 0, error);
        }
    }
    for (size_t i = 0; ok && i < self->count; i++) {
        ok = !self->is_new[i] || receive_all(self, &self->looks[i], error);
    }
    for (size_t i = 0; ok && i < self->count; i++) {
        const Look *look = &self->looks[i];
        if (self->is_new[i] && !look->ways.skipped) {
            look_copy(cached(self, look), look, self->frames);
            ok = !frames_disagree(self, look) || repeat(self, look, error);
        }
    }
    return ok;
}

bool look_batch_ask(LookBatch *self, Error *error) {
    if (!self->decider.built_in) {
        return ask_program(self, error);
    }
    for (Look *look = self->looks; look < self->looks + self->count; look++) {
        for (size_t way = 0; way < look->ways.count; way++) {
            View view = view_of(self, look, way);
            Decision decision;
            decider_decide(&self->decider, &view, &decision, error); // built in, so it cannot fail
            look->answers[way] = bring_back(look, way, decision);
            if (way == 0 && self->decider.explains) {
                look->why = self->decider.why;
            }
        }
    }
    return true;
}

bool look_batch_finish(LookBatch *self, Error *error) {
    const Look *old[LAST_REPEATS];
    size_t count = 0;
    for (size_t i = 0; i < self->cache_size && count < LAST_REPEATS; i++) {
        old[count] = &self->cache[i];
        count += self->cache[i].view.count > 0;
    }
    bool ok = true;
    for (size_t i = 0; ok && count > 0 && i < LAST_REPEATS; i++) {
        ok = send(self, old[i % count], 0, error);
    }
    for (size_t i = 0; ok && count > 0 && i < LAST_REPEATS; i++) {
        ok = receive_again(self, old[i % count], 0, error);
    }
    return ok && decider_finish(&self->decider, error);
}
