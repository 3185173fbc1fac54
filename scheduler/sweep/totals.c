#include "scheduler/sweep/totals.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"

#include <string.h>

static const double TRAVEL_UNIT = 1e-6;

// Up to what JSON's integers hold. Half of SIZE_MAX is no more than that.
static uint64_t add_capped(uint64_t a, uint64_t b, uint64_t most) {
    return b > most || a > most - b ? most : a + b;
}

static void copy_word(char *word, size_t size, const char *text) {
    static const char SAFE[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-._";
    snprintf(word, size, "%.*s", (int)strspn(text, SAFE), text);
}

void varied_add(Varied *varied, const char *key, const char *value) {
    if (varied->count < MOST_VARIED) {
        copy_word(varied->keys[varied->count], sizeof varied->keys[0], key);
        copy_word(varied->values[varied->count++], sizeof varied->values[0], value);
    }
}

void tally_merge(Tally *into, const Tally *more) {
    into->runs += more->runs;
    into->formed += more->formed;
    into->not_formed += more->not_formed;
    into->unsolvable += more->unsolvable;
    into->failures += more->failures;
    into->most_rounds =
        more->most_rounds > into->most_rounds ? more->most_rounds : into->most_rounds;
    into->most_epochs =
        more->most_epochs > into->most_epochs ? more->most_epochs : into->most_epochs;
    into->rounds = (size_t)add_capped(into->rounds, more->rounds, SIZE_MAX / 2);
    into->epochs = (size_t)add_capped(into->epochs, more->epochs, SIZE_MAX / 2);
    for (size_t i = 0; i < ROUND_BINS; i++) {
        into->by_rounds[i] += more->by_rounds[i];
    }
    into->travel = add_capped(into->travel, more->travel, INT64_MAX);
}

void tally_add(Tally *tally, const RunResult *result) {
    Tally one = {.runs = 1,
                 .formed = result->outcome == OUTCOME_FORMED,
                 .not_formed = result->outcome == OUTCOME_NOT_FORMED,
                 .unsolvable = result->outcome == OUTCOME_UNSOLVABLE,
                 .failures = result->failed};
    if (one.formed) {
        one.most_rounds = one.rounds = result->rounds;
        one.most_epochs = one.epochs = result->epochs;
        one.by_rounds[result->rounds < ROUND_BINS ? result->rounds : ROUND_BINS - 1] = 1;
    }
    if (one.formed && result->start_extent > 0) {
        double each = result->travelled / result->start_extent / (double)tally->robots;
        one.travel = (uint64_t)lesser(each / TRAVEL_UNIT + 0.5, 0x1p62);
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
    bool optional; // the oldest shards lack it
} COUNTS[] = {{"runs", offsetof(Tally, runs)},
              {"formed", offsetof(Tally, formed)},
              {"not_formed", offsetof(Tally, not_formed)},
              {"unsolvable", offsetof(Tally, unsolvable)},
              {"failures", offsetof(Tally, failures)},
              {"max_rounds_taken", offsetof(Tally, most_rounds)},
              {"max_epochs_taken", offsetof(Tally, most_epochs), true},
              {"total_rounds", offsetof(Tally, rounds), true},
              {"total_epochs", offsetof(Tally, epochs), true}};

static size_t *count_in(Tally *tally, size_t index) {
    return (size_t *)((char *)tally + COUNTS[index].offset);
}

double tally_mean(const Tally *tally, size_t total) {
    return tally->formed ? (double)total / (double)tally->formed : 0;
}

double tally_mean_travel(const Tally *tally) {
    return tally->formed ? (double)tally->travel * TRAVEL_UNIT / (double)tally->formed : 0;
}

static json_t *with_counts(json_t *json, Tally tally) {
    for (size_t i = 0; i < LENGTH_OF(COUNTS); i++) {
        json_object_set_new(json, COUNTS[i].key, size_to_json(*count_in(&tally, i)));
    }
    json_object_set_new(json, "travel_millionths", size_to_json(tally.travel));
    json_object_set_new(json, "by_rounds", robots_to_json(tally.by_rounds, ROUND_BINS));
    json_object_set_new(json, "mean_travel", json_real(tally_mean_travel(&tally)));
    json_object_set_new(json, "mean_rounds", json_real(tally_mean(&tally, tally.rounds)));
    json_object_set_new(json, "mean_epochs", json_real(tally_mean(&tally, tally.epochs)));
    if (tally.varied.count > 0) {
        json_t *varied = json_object();
        for (size_t i = 0; i < tally.varied.count; i++) {
            json_object_set_new(varied, tally.varied.keys[i], json_string(tally.varied.values[i]));
        }
        json_object_set_new(json, "varied", varied);
    }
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

static bool read_whole(const json_t *json, uint64_t *value) {
    *value = (uint64_t)json_integer_value(json);
    return json_is_integer(json) && json_integer_value(json) >= 0;
}

static bool read_size(const json_t *json, size_t *value) {
    uint64_t whole = 0;
    bool ok = read_whole(json, &whole);
    *value = (size_t)whole;
    return ok && *value == whole;
}

static bool tally_from_json(const json_t *json, Tally *tally) {
    copy_word(tally->layout, sizeof tally->layout, json_member_text(json, "layout"));
    bool ok = read_size(json_object_get(json, "robots"), &tally->robots) &&
              read_size(json_object_get(json, "faults"), &tally->faults) &&
              read_whole(json_object_get(json, "travel_millionths"), &tally->travel);
    for (size_t i = 0; ok && i < LENGTH_OF(COUNTS); i++) {
        ok = read_size(json_object_get(json, COUNTS[i].key), count_in(tally, i)) ||
             (COUNTS[i].optional && !json_object_get(json, COUNTS[i].key));
    }
    json_t *varied = json_object_get(json, "varied");
    for (void *at = json_object_iter(varied); at; at = json_object_iter_next(varied, at)) {
        varied_add(&tally->varied, json_object_iter_key(at),
                   json_member_text(varied, json_object_iter_key(at)));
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
