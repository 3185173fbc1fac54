#include "robotd/decider/callback.h"

#include "common/bounds.h"

#include <string.h>

static const cs_move STAY = {.light = SAME_LIGHT};

// Copies the points, with the robot itself first.
static inline cs_look look_of(const View *view, cs_point *points) {
    memcpy(points, view->points, view->count * sizeof *points);
    points[view_own_index(view)] = points[0];
    points[0] = (cs_point){0, 0};
    return (cs_look){.size = sizeof(cs_look),
                     .faults = view->faults,
                     .count = view->count,
                     .points = points,
                     .lights = view->lights,
                     .colours = view->colours,
                     .visibility = view->visibility,
                     .random = view->random,
                     .error = view->error};
}

static inline bool take_move(const cs_move *move, size_t colours, Decision *decision,
                             Error *error) {
    *decision = (Decision){{move->to.x, move->to.y}, move->light};
    if (!(fabs(move->to.x) <= MAX_MOVE && fabs(move->to.y) <= MAX_MOVE)) {
        return broken(error, "the function's move is not finite, or is beyond %g", MAX_MOVE);
    }
    return move->light == SAME_LIGHT || (size_t)move->light < colours ||
           broken(error, "the function sets light %d, and there are %zu colours", move->light,
                  colours);
}

bool callback_ask(cs_decide *function, void *context, const View *view, void *room,
                  Decision *decision, Why *why, Error *error) {
    cs_look look = look_of(view, room);
    cs_move move = STAY;
    if (function(context, &look, &move) != 0) {
        return broken(error, "the function failed");
    }
    why->text[0] = '\0';
    if (move.why) {
        *why = why_from(move.why);
    }
    return take_move(&move, look.colours, decision, error);
}

// Its points and then its lights, in whole points.
static size_t points_taken_by(size_t count, bool has_lights) {
    size_t lights_a_point = sizeof(cs_point) / sizeof(int32_t);
    return count + (has_lights ? (count + lights_a_point - 1) / lights_a_point : 0);
}

void look_queue_add(LookQueue *self, const View *view) {
    size_t size = points_taken_by(view->count, view->lights) * sizeof(cs_point);
    cs_point *points = memset(bytes_reserve(&self->data, size), 0, size);
    cs_look look = look_of(view, points);
    // A Python function may also be run as a program, whose line has 0 for -0.
    for (cs_point *point = points; point < points + view->count; point++) {
        *point = (cs_point){point->x + 0.0, point->y + 0.0};
    }
    if (view->lights) {
        memcpy(points + view->count, view->lights, view->count * sizeof *view->lights);
    }
    self->data.end += size;
    bytes_add(&self->looks, &look, sizeof look);
}

static bool ask_all(LookQueue *self, cs_decide_many *function, void *context) {
    size_t count = bytes_size(&self->looks) / sizeof(cs_look);
    Bytes spare = {.memory = self->asked.memory, .capacity = self->asked.capacity};
    self->asked = self->looks;
    self->looks = spare;
    bytes_add(&self->asked, bytes_front(&self->data), bytes_size(&self->data));
    self->data.end = 0;
    cs_look *looks = (void *)bytes_front(&self->asked);
    const cs_point *points = (void *)(looks + count);
    for (cs_look *look = looks; look < looks + count; look++) {
        look->points = points;
        look->lights = look->lights ? (const void *)(points + look->count) : NULL;
        points += points_taken_by(look->count, look->lights);
        bytes_add(&self->moves, &STAY, sizeof STAY);
    }
    cs_move *moves = (void *)bytes_front(&self->moves);
    bool ok = function(context, looks, count, bytes_size(&self->asked), moves) == 0;
    for (const cs_move *move = moves; ok && move < moves + count; move++) {
        if (move->why) {
            Why why = why_from(move->why);
            bytes_add(&self->whys, &why, sizeof why);
        }
    }
    return ok;
}

bool look_queue_take(LookQueue *self, cs_decide_many *function, void *context, Decision *decision,
                     Why *why, Error *error) {
    if (bytes_size(&self->moves) == 0 && !ask_all(self, function, context)) {
        return broken(error, "the function failed, on this look or one that went with it");
    }
    const cs_look *look = (void *)bytes_front(&self->asked);
    const cs_move *move = (void *)bytes_front(&self->moves);
    self->asked.start += sizeof *look;
    self->moves.start += sizeof *move;
    why->text[0] = '\0';
    if (move->why) {
        memcpy(why, bytes_front(&self->whys), sizeof *why);
        self->whys.start += sizeof *why;
    }
    return take_move(move, look->colours, decision, error);
}

void look_queue_free(LookQueue *self) {
    bytes_free(&self->looks);
    bytes_free(&self->data);
    bytes_free(&self->asked);
    bytes_free(&self->moves);
    bytes_free(&self->whys);
}
