#include "scheduler/sweep/totals.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"

#include <string.h>

static const double TRAVEL_UNIT = 1e-6;

static size_t add_capped(size_t a, size_t b) { return a > INT64_MAX - b ? INT64_MAX : a + b; }

void tally_merge(Tally *into, const Tally *more) {
    into->runs += more->runs;
    into->formed += more->formed;
    into->not_formed += more->not_formed;
    into->unsolvable += more->unsolvable;
    into->failures += more->failures;
    into->most_rounds =
        more->most_rounds > into->most_rounds ? more->most_rounds : into->most_rounds;
    for (size_t i = 0; i < ROUND_BINS; i++) {
        into->by_rounds[i] += more->by_rounds[i];
    }
    into->travel = add_capped(into->travel, more->travel);
}

void tally_add(Tally *tally, const RunResult *result) {
    Tally one = {.runs = 1,
                 .formed = result->outcome == OUTCOME_FORMED,
                 .not_formed = result->outcome == OUTCOME_NOT_FORMED,
                 .unsolvable = result->outcome == OUTCOME_UNSOLVABLE,
                 .failures = result->failed};
    if (one.formed) {
        one.most_rounds = result->rounds;
        one.by_rounds[result->rounds < ROUND_BINS ? result->rounds : ROUND_BINS - 1] = 1;
    }
    if (one.formed && result->start_extent > 0) {
        double each = result->travelled / result->start_extent / (double)tally->robots;
        one.travel = (size_t)lesser(each / TRAVEL_UNIT + 0.5, 0x1p62);
    }
    tally_merge(tally, &one);
}

Tally totals_sum(const Totals *totals) {
    Tally sum = {.layout = "all"};
    for (size_t i = 0; i < totals->count; i++) {
        tally_merge(&sum, &totals->cells[i]);
    }
    return sum;
}

static const struct {
    const char *key;
    size_t offset;
} COUNTS[] = {{"runs", offsetof(Tally, runs)},
              {"formed", offsetof(Tally, formed)},
              {"not_formed", offsetof(Tally, not_formed)},
              {"unsolvable", offsetof(Tally, unsolvable)},
              {"failures", offsetof(Tally, failures)},
              {"max_rounds_taken", offsetof(Tally, most_rounds)},
              {"travel_millionths", offsetof(Tally, travel)}};

static size_t *count_in(Tally *tally, size_t index) {
    return (size_t *)((char *)tally + COUNTS[index].offset);
}

static double mean_travel(const Tally *tally) {
    return tally->formed ? (double)tally->travel * TRAVEL_UNIT / (double)tally->formed : 0;
}

static json_t *with_counts(json_t *json, Tally tally) {
    for (size_t i = 0; i < LENGTH_OF(COUNTS); i++) {
        json_object_set_new(json, COUNTS[i].key, size_to_json(*count_in(&tally, i)));
    }
    json_object_set_new(json, "by_rounds", robots_to_json(tally.by_rounds, ROUND_BINS));
    json_object_set_new(json, "mean_travel", json_real(mean_travel(&tally)));
    return json;
}

json_t *totals_to_json(const Totals *totals) {
    Tally sum = totals_sum(totals);
    json_t *cells = json_array();
    for (size_t i = 0; i < totals->count; i++) {
        const Tally *cell = &totals->cells[i];
        json_array_append_new(cells, with_counts(json_pack("{ss so so}", "layout", cell->layout,
                                                           "robots", size_to_json(cell->robots),
                                                           "faults", size_to_json(cell->faults)),
                                                 *cell));
    }
    json_t *json = with_counts(json_object(), sum);
    json_object_update_new(json, json_pack("{sf sf ss s[oo] so}", "runs_per_s",
                                           (double)sum.runs / greater(totals->seconds, 1e-9),
                                           "seconds", totals->seconds, "sweep", totals->fingerprint,
                                           "shard", size_to_json(totals->shard),
                                           size_to_json(totals->shards), "cells", cells));
    return json;
}

static bool read_size(const json_t *json, size_t *value) {
    *value = (size_t)json_integer_value(json);
    return json_is_integer(json) && json_integer_value(json) >= 0;
}

static bool tally_from_json(const json_t *json, Tally *tally) {
    const char *layout = json_member_text(json, "layout");
    snprintf(tally->layout, sizeof tally->layout, "%.*s",
             (int)strspn(layout, "abcdefghijklmnopqrstuvwxyz"), layout);
    bool ok = read_size(json_object_get(json, "robots"), &tally->robots) &&
              read_size(json_object_get(json, "faults"), &tally->faults);
    for (size_t i = 0; ok && i < LENGTH_OF(COUNTS); i++) {
        ok = read_size(json_object_get(json, COUNTS[i].key), count_in(tally, i));
    }
    for (size_t i = 0; ok && i < ROUND_BINS; i++) {
        ok = read_size(json_array_get(json_object_get(json, "by_rounds"), i), &tally->by_rounds[i]);
    }
    return ok;
}

bool totals_from_json(json_t *json, Totals *totals) {
    const json_t *cells = json_object_get(json, "cells");
    const json_t *shard = json_object_get(json, "shard");
    *totals = (Totals){.count = json_array_size(cells),
                       .seconds = json_number_value(json_object_get(json, "seconds"))};
    totals->cells = allocate(totals->count, sizeof(Tally));
    const char *fingerprint = json_member_text(json, "sweep");
    snprintf(totals->fingerprint, sizeof totals->fingerprint, "%.*s",
             (int)strspn(fingerprint, "0123456789abcdef"), fingerprint);
    bool ok = totals->count > 0 && read_size(json_array_get(shard, 0), &totals->shard) &&
              read_size(json_array_get(shard, 1), &totals->shards) && totals->shard >= 1 &&
              totals->shard <= totals->shards;
    for (size_t i = 0; ok && i < totals->count; i++) {
        ok = tally_from_json(json_array_get(cells, i), &totals->cells[i]);
    }
    return ok;
}

static void print_counts(const Tally *tally) {
    printf(" %9zu %9zu %10zu %10zu ", tally->runs, tally->formed, tally->not_formed,
           tally->unsolvable);
    for (size_t i = 0; i < ROUND_BINS; i++) {
        printf(" %8zu", tally->by_rounds[i]);
    }
    printf(" %8.3f\n", mean_travel(tally));
}

static void print_table(const Totals *totals, const Tally *sum) {
    printf("%-9s %6s %2s %9s %9s %10s %10s  %8s %8s %8s %8s %8s %8s\n", "layout", "n", "f", "runs",
           "formed", "not formed", "unsolvable", "0 rounds", "1", "2", "3", "4+", "travel");
    for (size_t i = 0; i < totals->count; i++) {
        const Tally *cell = &totals->cells[i];
        printf("%-9s %6zu %2zu", cell->layout, cell->robots, cell->faults);
        print_counts(cell);
    }
    if (totals->count > 1) {
        printf("%-19s", "all");
        print_counts(sum);
    }
    printf("%zu failed; at most %zu round%s; %.0f runs/s. Travel is a robot's mean, in start "
           "extents.\n",
           sum->failures, sum->most_rounds, sum->most_rounds == 1 ? "" : "s",
           (double)sum->runs / greater(totals->seconds, 1e-9));
}

int totals_report(const Totals *totals, bool as_json) {
    Tally sum = totals_sum(totals);
    if (as_json) {
        json_print_line(totals_to_json(totals));
    } else {
        print_table(totals, &sum);
    }
    return sum.failures ? STATUS_NOT_FORMED : STATUS_OK;
}
