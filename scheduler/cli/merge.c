// scheduler merge
#include "common/memory.h"
#include "scheduler/cli/picture_flags.h"
#include "scheduler/job/sweep_job.h"
#include "scheduler/report/console.h"
#include "scheduler/report/sweep_table.h"
#include "scheduler/search/shards.h"

#include <string.h>

static const Flag FLAGS[] = {FLAG_TABLE, FLAG_JSON, {NULL, NULL, NULL}};

// What the files have come to so far. The first says whether they are of a sweep or a search.
typedef struct {
    size_t files;
    bool *seen; // for each shard
    Totals sweep;
    SearchShard search;
} Whole;

static bool note_shard(Whole *whole, size_t shard, size_t shards, Error *error) {
    if (shards != whole->files) {
        return bad_input(error, "it is one of %zu shards, but %zu files were given", shards,
                         whole->files);
    }
    if (whole->seen[shard - 1]) {
        return bad_input(error, "shard %zu was given twice", shard);
    }
    whole->seen[shard - 1] = true;
    return true;
}

static bool add_sweep(Totals *whole, const Totals *shard, Error *error) {
    if (!whole->cells) {
        memcpy(whole->fingerprint, shard->fingerprint, sizeof whole->fingerprint);
        whole->count = shard->count;
        whole->cells = allocate(shard->count, sizeof(Tally));
    }
    if (strcmp(shard->fingerprint, whole->fingerprint) != 0 || shard->count != whole->count) {
        return bad_input(error, "it is from another sweep than the first file");
    }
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

static bool add_file(Whole *whole, const char *path, Error *error) {
    Text text;
    json_error_t problem = {.line = 1};
    if (!text_load(path, NULL, &text, error)) {
        return false;
    }
    json_t *json = json_loads(text.content, 0, &problem);
    Totals sweep = {0};
    SearchShard search;
    bool ok = false;
    if (json && !whole->search.summary && totals_from_json(json, &sweep)) {
        ok = (add_sweep(&whole->sweep, &sweep, error) &&
              note_shard(whole, sweep.shard, sweep.shards, error)) ||
             error_within(error, "%s", path);
    } else if (json && !whole->sweep.cells && shard_from_json(json, &search)) {
        ok = (shards_join(&whole->search, &search, error) &&
              note_shard(whole, search.shard, search.shards, error)) ||
             error_within(error, "%s", path);
    } else {
        error_format(error, STATUS_BAD_INPUT, "%s:%d: not the --json output of a finished %s", path,
                     json ? 1 : problem.line,
                     whole->search.summary ? "search"
                     : whole->sweep.cells  ? "sweep"
                                           : "sweep or search");
    }
    free(sweep.cells);
    json_decref(json);
    text_free(&text);
    return ok;
}

static int report_sweep(const Arguments *arguments, const Totals *whole) {
    Error error;
    return plots_check(arguments, whole, &error) && plots_write(arguments, whole, &error)
               ? totals_report(whole, flag_given(arguments, "--json"))
               : error_report(&error);
}

static int report_search(const Arguments *arguments, SearchShard *whole) {
    Error error;
    bool as_json = flag_given(arguments, "--json");
    const Node *flags = arguments->flags.root;
    for (size_t i = 0; flags && i < flags->count; i += 2) {
        if (strcmp(flags->items[i]->text, "--json") != 0) {
            error_format(&error, STATUS_BAD_INPUT, "%s is for a sweep, and these are of a search",
                         flags->items[i]->text);
            return error_report(&error);
        }
    }
    if (!shards_finish(whole, &error)) {
        return error_report(&error);
    }
    if (as_json) {
        json_print_line(json_incref(whole->summary));
    } else {
        shards_print(whole, stdout);
    }
    return (int)search_status(whole->cause);
}

static int merge_command(Arguments *arguments) {
    Whole whole = {.files = arguments->word_count,
                   .seen = allocate(arguments->word_count, sizeof(bool)),
                   .sweep = {.shard = 1, .shards = 1}};
    Error error;
    bool ok = true;
    for (size_t i = 0; ok && i < whole.files; i++) {
        ok = add_file(&whole, arguments->words[i], &error);
    }
    int status = !ok                    ? error_report(&error)
                 : whole.search.summary ? report_search(arguments, &whole.search)
                                        : report_sweep(arguments, &whole.sweep);
    json_decref(whole.search.summary);
    free(whole.sweep.cells);
    free(whole.seen);
    return status;
}

const Command MERGE_COMMAND = {
    "merge",
    "SHARD.json...",
    1,
    SIZE_MAX,
    "Join the shards of a sweep or a search into the results of the whole",
    NULL,
    {{"Output:", FLAGS}, PLOT_GROUP},
    merge_command};
