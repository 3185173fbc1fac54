#include "scheduler/run/why_counts.h"

#include <inttypes.h>

// Up to what JSON's integers hold.
static void add_capped(uint64_t *total, uint64_t more) {
    *total = more > INT64_MAX - *total ? INT64_MAX : *total + more;
}

void why_counts_add(WhyCounts *self, const Why *why, uint64_t times) {
    if (!why->text[0]) {
        return;
    }
    size_t at = 0;
    int order = 1;
    while (at < self->count && (order = strcmp(why->text, self->items[at].why.text)) > 0) {
        at++;
    }
    if (order == 0 || at == MOST_WHYS) {
        add_capped(order == 0 ? &self->items[at].times : &self->others, times);
        return;
    }
    if (self->count == MOST_WHYS) {
        add_capped(&self->others, self->items[--self->count].times);
    }
    memmove(self->items + at + 1, self->items + at, (self->count++ - at) * sizeof self->items[0]);
    self->items[at].why = *why;
    self->items[at].times = times;
}

void why_counts_merge(WhyCounts *self, const WhyCounts *more) {
    for (size_t i = 0; i < more->count; i++) {
        why_counts_add(self, &more->items[i].why, more->items[i].times);
    }
    add_capped(&self->others, more->others);
}

void why_counts_to_json(const WhyCounts *self, json_t *summary) {
    json_t *map = self->count ? json_object() : NULL;
    for (size_t i = 0; i < self->count; i++) {
        json_object_set_new(map, self->items[i].why.text,
                            json_integer((json_int_t)self->items[i].times));
    }
    json_object_update_new(summary,
                           json_pack("{so* so*}", "why", map, "why_others",
                                     self->others ? json_integer((json_int_t)self->others) : NULL));
}

static bool is_count(const json_t *json) {
    return json_is_integer(json) && json_integer_value(json) >= 0;
}

bool why_counts_from_json(WhyCounts *self, const json_t *summary) {
    json_t *map = json_object_get(summary, "why");
    const json_t *others = json_object_get(summary, "why_others");
    bool ok = (!map || json_is_object(map)) && (!others || is_count(others));
    *self = (WhyCounts){.others = ok ? (uint64_t)json_integer_value(others) : 0};
    for (void *at = json_object_iter(map); ok && at; at = json_object_iter_next(map, at)) {
        const json_t *times = json_object_iter_value(at);
        Why why = why_from(json_object_iter_key(at));
        ok = is_count(times);
        why_counts_add(self, &why, ok ? (uint64_t)json_integer_value(times) : 0);
    }
    return ok;
}

void why_counts_print(const WhyCounts *self, FILE *file) {
    fputs(self->count ? "why, and how often:\n" : "", file);
    for (size_t i = 0; i < self->count; i++) {
        fprintf(file, "%10" PRIu64 "  \"%s\"\n", self->items[i].times, self->items[i].why.text);
    }
    if (self->others > 0) {
        fprintf(file, "%10" PRIu64 "  other texts than these %d\n", self->others, MOST_WHYS);
    }
}
