// scheduler merge
#include "common/memory.h"
#include "scheduler/cli/picture_flags.h"
#include "scheduler/job/sweep_job.h"
#include "scheduler/report/sweep_table.h"

#include <string.h>

static const Flag FLAGS[] = {FLAG_TABLE, FLAG_JSON, {NULL, NULL, NULL}};

static bool load_shard(const char *path, Totals *shard, Error *error) {
    Text text;
    json_error_t problem = {.line = 1};
    if (!text_load(path, NULL, &text, error)) {
        return false;
    }
    json_t *json = json_loads(text.content, 0, &problem);
    bool ok = json && totals_from_json(json, shard);
    json_decref(json);
    text_free(&text);
    return ok || bad_input(error, "%s:%d: not the --json output of a finished sweep", path,
                           json ? 1 : problem.line);
}

static bool add_shard(Totals *whole, bool *seen, const Totals *shard, size_t files, Error *error) {
    if (strcmp(shard->fingerprint, whole->fingerprint) != 0 || shard->count != whole->count) {
        return bad_input(error, "it is from another sweep than the first file");
    }
    if (shard->shards != files) {
        return bad_input(error, "it is one of %zu shards, but %zu files were given", shard->shards,
                         files);
    }
    if (seen[shard->shard - 1]) {
        return bad_input(error, "shard %zu was given twice", shard->shard);
    }
    seen[shard->shard - 1] = true;
    whole->seconds += shard->seconds;
    why_counts_merge(&whole->whys, &shard->whys);
    for (size_t i = 0; i < whole->count; i++) {
        Tally *cell = &whole->cells[i];
        if (cell->layout[0]) {
            tally_merge(cell, &shard->cells[i]);
        } else {
            *cell = shard->cells[i];
        }
    }
    return true;
}

static int merge_command(Arguments *arguments) {
    Totals whole = {.shard = 1, .shards = 1};
    bool *seen = allocate(arguments->word_count, sizeof *seen);
    Error error;
    bool ok = true;
    for (size_t i = 0; ok && i < arguments->word_count; i++) {
        Totals shard = {0};
        ok = load_shard(arguments->words[i], &shard, &error);
        if (ok && !whole.cells) {
            memcpy(whole.fingerprint, shard.fingerprint, sizeof whole.fingerprint);
            whole.count = shard.count;
            whole.cells = allocate(shard.count, sizeof(Tally));
        }
        ok = ok && (add_shard(&whole, seen, &shard, arguments->word_count, &error) ||
                    error_within(&error, "%s", arguments->words[i]));
        free(shard.cells);
    }
    ok = ok && plots_check(arguments, &whole, &error) && plots_write(arguments, &whole, &error);
    int status = ok ? totals_report(&whole, flag_given(arguments, "--json")) : error_report(&error);
    free(whole.cells);
    free(seen);
    return status;
}

const Command MERGE_COMMAND = {"merge",
                               "SHARD.json...",
                               1,
                               SIZE_MAX,
                               "Join the shards of a sweep into the results of the whole",
                               NULL,
                               {{"Output:", FLAGS}, PLOT_GROUP},
                               merge_command};
