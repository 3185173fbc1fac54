#include "scheduler/search/census.h"

#include "scheduler/scenario/encode.h"

#include <inttypes.h>

static const char *const KEYS[] = {"failing", "undecided"};

static size_t kind_of(Cause cause) { return !cause_is_failure(cause); }

uint64_t census_starts(const Census *self) {
    uint64_t sum = 0;
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        sum += self->by_cause[cause];
    }
    return sum;
}

void census_add(Census *self, const Census *more) {
    for (Cause cause = 0; cause < CAUSE_COUNT; cause++) {
        self->by_cause[cause] += more->by_cause[cause];
    }
    self->skipped += more->skipped;
    self->searched += more->searched;
}

bool census_check(const Census *self, Error *error) {
    return census_starts(self) > 0 ||
           bad_input(error, "there is nothing to search: every start is unsolvable");
}

void census_to_json(const Census *self, json_t *summary) {
    json_t *maps[] = {json_object(), json_object()};
    for (Cause cause = 1; cause < CAUSE_COUNT; cause++) {
        if (self->by_cause[cause]) {
            json_object_set_new(maps[kind_of(cause)], CAUSES[cause].in_search,
                                size_to_json(self->by_cause[cause]));
        }
    }
    json_object_update_new(
        summary, json_pack("{so so so so so}", "starts", size_to_json(census_starts(self)),
                           "starts_searched", size_to_json(self->searched), "starts_skipped",
                           size_to_json(self->skipped), KEYS[0], maps[0], KEYS[1], maps[1]));
}

// So that a million shards add up.
static bool read_count(const json_t *json, uint64_t *count) {
    *count = (uint64_t)json_integer_value(json);
    return json_is_integer(json) && *count < UINT64_C(1) << 42;
}

bool census_from_json(Census *self, const json_t *summary) {
    uint64_t starts = 0;
    *self = (Census){0};
    bool ok = read_count(json_object_get(summary, "starts"), &starts) &&
              read_count(json_object_get(summary, "starts_searched"), &self->searched) &&
              read_count(json_object_get(summary, "starts_skipped"), &self->skipped);
    size_t unread = json_object_size(json_object_get(summary, KEYS[0])) +
                    json_object_size(json_object_get(summary, KEYS[1]));
    for (Cause cause = 1; ok && cause < CAUSE_COUNT; cause++) {
        const json_t *count = json_object_get(json_object_get(summary, KEYS[kind_of(cause)]),
                                              CAUSES[cause].in_search);
        ok = !count || read_count(count, &self->by_cause[cause]);
        unread -= count != NULL;
    }
    ok = ok && unread == 0 && census_starts(self) <= starts;
    self->by_cause[CAUSE_NONE] = starts - census_starts(self);
    return ok;
}

void census_print(const Census *self, FILE *file) {
    fprintf(file, "starts: %" PRIu64 " holding", self->by_cause[CAUSE_NONE]);
    for (Cause cause = 1; cause < CAUSE_COUNT; cause++) {
        if (self->by_cause[cause]) {
            fprintf(file, ", %" PRIu64 " %s (%s)", self->by_cause[cause], KEYS[kind_of(cause)],
                    CAUSES[cause].in_search);
        }
    }
    if (self->skipped) {
        fprintf(file, ", %" PRIu64 " skipped as unsolvable", self->skipped);
    }
    putc('\n', file);
}
