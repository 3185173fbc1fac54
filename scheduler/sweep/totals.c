#include "scheduler/sweep/totals.h"

#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/scenario/encode.h"

#include <string.h>

// Up to what JSON's integers hold. Half of SIZE_MAX is no more than that.
static uint64_t add_capped(uint64_t a, uint64_t b, uint64_t most) {
    return b > most || a > most - b ? most : a + b;
}

static void copy_word(char *word, size_t size, const char *text) {
    static const char SAFE[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-._";
    snprintf(word, size, "%.*s", (int)strspn(text, SAFE), text);
}

static void copy_printable(char *copy, size_t size, const char *text) {
    snprintf(copy, size, "%s", text);
    json_t *valid = text_to_json(copy);
    snprintf(copy, size, "%s", json_string_value(valid));
    json_decref(valid);
    for (unsigned char *at = (unsigned char *)copy; *at; at++) {
        if (at[0] == 0xc2 && at[1] < 0xa0) { // U+0080 to U+009F
            at[0] = at[1] = '?';
        }
        *at = *at < ' ' || *at == 0x7f ? '?' : *at;
    }
}

void varied_add(Varied *varied, const char *key, const char *value) {
    if (varied->count < MOST_VARIED) {
        copy_word(varied->keys[varied->count], sizeof varied->keys[0], key);
        copy_printable(varied->values[varied->count++], sizeof varied->values[0], value);
    }
}

static void add_moments(Tally *tally, const char *name, size_t runs, double sum, double squares) {
    Moments more = {.runs = runs, .sum = sum, .squares = squares};
    copy_printable(more.name, sizeof more.name, name);
    size_t at = 0;
    while (at < tally->measure_count && strcmp(tally->measures[at].name, more.name) < 0) {
        at++;
    }
    Moments *own = tally->measures + at;
    if (at < tally->measure_count && strcmp(own->name, more.name) == 0) {
        own->runs += runs;
        own->sum += sum;
        own->squares += squares;
    } else if (at < MOST_MEASURES) {
        tally->measure_count += tally->measure_count < MOST_MEASURES;
        memmove(own + 1, own, (tally->measure_count - 1 - at) * sizeof *own);
        *own = more;
    }
}

void tally_merge(Tally *into, const Tally *more) {
    into->robots = more->robots == into->robots ? into->robots : VARIOUS;
    into->faults = more->faults == into->faults ? into->faults : VARIOUS;
    into->runs += more->runs;
    into->formed += more->formed;
    into->not_formed += more->not_formed;
    into->unsolvable += more->unsolvable;
    into->unfit += more->unfit;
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
    into->rounds_squared = add_capped(into->rounds_squared, more->rounds_squared, INT64_MAX);
    into->epochs_squared = add_capped(into->epochs_squared, more->epochs_squared, INT64_MAX);
    into->travel_squared = add_capped(into->travel_squared, more->travel_squared, INT64_MAX);
    for (const Moments *at = more->measures; at < more->measures + more->measure_count; at++) {
        add_moments(into, at->name, at->runs, at->sum, at->squares);
    }
}

void tally_add(Tally *tally, const RunResult *result) {
    Tally one = {.robots = result->robots,
                 .faults = result->faults,
                 .runs = 1,
                 .formed = result->outcome == OUTCOME_FORMED,
                 .not_formed = result->outcome == OUTCOME_NOT_FORMED && !result->unfit,
                 .unfit = result->unfit,
                 .unsolvable = result->outcome == OUTCOME_UNSOLVABLE,
                 .failures = result->failed};
    if (one.formed) {
        one.most_rounds = one.rounds = result->rounds;
        one.most_epochs = one.epochs = result->epochs;
        one.rounds_squared = (uint64_t)one.rounds * one.rounds;
        one.epochs_squared = (uint64_t)one.epochs * one.epochs;
        one.by_rounds[result->rounds < ROUND_BINS ? result->rounds : ROUND_BINS - 1] = 1;
    }
    if (one.formed && result->start_extent > 0) {
        double each = result->travelled / result->start_extent / (double)result->robots;
        one.travel = (uint64_t)lesser(each / TRAVEL_UNIT + 0.5, 0x1p62);
        one.travel_squared = (uint64_t)lesser(each * each / TRAVEL_UNIT + 0.5, 0x1p62);
    }
    tally_merge(tally, &one);
    for (size_t i = 0; result->measures && i < result->measures->count; i++) {
        double value = result->measures->items[i].value;
        if (isfinite(value)) {
            add_moments(tally, result->measures->items[i].name, 1, value, value * value);
        }
    }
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
              {"total_epochs", offsetof(Tally, epochs), true},
              {"unfit", offsetof(Tally, unfit), true}};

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
    json_object_set_new(json, "squares",
                        json_pack("[ooo]", size_to_json(tally.rounds_squared),
                                  size_to_json(tally.epochs_squared),
                                  size_to_json(tally.travel_squared)));
    json_object_set_new(json, "by_rounds", robots_to_json(tally.by_rounds, ROUND_BINS));
    json_object_set_new(json, "mean_travel", json_real(tally_mean_travel(&tally)));
    json_object_set_new(json, "mean_rounds", json_real(tally_mean(&tally, tally.rounds)));
    json_object_set_new(json, "mean_epochs", json_real(tally_mean(&tally, tally.epochs)));
    json_t *measures = tally.measure_count ? json_object() : NULL;
    for (const Moments *at = tally.measures; at < tally.measures + tally.measure_count; at++) {
        json_object_set_new(measures, at->name,
                            json_pack("{so so so so}", "runs", size_to_json(at->runs), "mean",
                                      real_to_json(at->sum / (double)at->runs), "sum",
                                      real_to_json(at->sum), "squares", real_to_json(at->squares)));
    }
    if (measures) {
        json_object_set_new(json, "measures", measures);
    }
    if (tally.varied.count > 0) {
        json_t *varied = json_object();
        for (size_t i = 0; i < tally.varied.count; i++) {
            json_object_set_new(varied, tally.varied.keys[i], json_string(tally.varied.values[i]));
        }
        json_object_set_new(json, "varied", varied);
    }
    return json;
}

static json_t *count_to_json(size_t count) {
    return count == VARIOUS ? json_null() : size_to_json(count);
}

json_t *totals_to_json(const Totals *totals) {
    Tally sum = totals_sum(totals);
    json_t *cells = json_array();
    for (size_t i = 0; i < totals->count; i++) {
        const Tally *cell = &totals->cells[i];
        json_array_append_new(cells, with_counts(json_pack("{ss so so}", "layout", cell->layout,
                                                           "robots", count_to_json(cell->robots),
                                                           "faults", count_to_json(cell->faults)),
                                                 *cell));
    }
    json_t *json = with_counts(json_object(), sum);
    json_object_update_new(json, json_pack("{sf sf ss s[oo] so}", "runs_per_s",
                                           (double)sum.runs / greater(totals->seconds, 1e-9),
                                           "seconds", totals->seconds, "sweep", totals->fingerprint,
                                           "shard", size_to_json(totals->shard),
                                           size_to_json(totals->shards), "cells", cells));
    why_counts_to_json(&totals->whys, json);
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

static bool read_count(const json_t *json, size_t *value) {
    *value = VARIOUS;
    return json_is_null(json) || read_size(json, value);
}

// A sum that has overflowed is null.
static double read_sum(const json_t *moments, const char *key) {
    const json_t *sum = json_object_get(moments, key);
    return json_is_number(sum) ? json_number_value(sum) : NAN;
}

static bool read_measures(json_t *measures, Tally *tally) {
    for (void *at = json_object_iter(measures); at; at = json_object_iter_next(measures, at)) {
        const json_t *moments = json_object_iter_value(at);
        size_t runs = 0;
        if (!read_size(json_object_get(moments, "runs"), &runs)) {
            return false;
        }
        add_moments(tally, json_object_iter_key(at), runs, read_sum(moments, "sum"),
                    read_sum(moments, "squares"));
    }
    return true;
}

static bool tally_from_json(const json_t *json, Tally *tally) {
    copy_word(tally->layout, sizeof tally->layout, json_member_text(json, "layout"));
    bool ok = read_count(json_object_get(json, "robots"), &tally->robots) &&
              read_count(json_object_get(json, "faults"), &tally->faults) &&
              read_whole(json_object_get(json, "travel_millionths"), &tally->travel);
    for (size_t i = 0; ok && i < LENGTH_OF(COUNTS); i++) {
        ok = read_size(json_object_get(json, COUNTS[i].key), count_in(tally, i)) ||
             (COUNTS[i].optional && !json_object_get(json, COUNTS[i].key));
    }
    const json_t *squares = json_object_get(json, "squares"); // the oldest shards lack them
    ok = ok && (!squares || (read_whole(json_array_get(squares, 0), &tally->rounds_squared) &&
                             read_whole(json_array_get(squares, 1), &tally->epochs_squared) &&
                             read_whole(json_array_get(squares, 2), &tally->travel_squared)));
    ok = ok && read_measures(json_object_get(json, "measures"), tally);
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
              totals->shard <= totals->shards && why_counts_from_json(&totals->whys, json);
    for (size_t i = 0; ok && i < totals->count; i++) {
        ok = tally_from_json(json_array_get(cells, i), &totals->cells[i]);
    }
    return ok;
}
