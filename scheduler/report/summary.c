#include "scheduler/report/summary.h"

#include "common/log.h"
#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/report/console.h"
#include "scheduler/report/plot.h"
#include "scheduler/scenario/encode.h"
#include "scheduler/trace/records.h"
#include "scheduler/trace/shape.h"

void timings_add(Timings *timings, double seconds) {
    enum { BATCH = 512 };
    timings->recent = grow(timings->recent, timings->recent_count, sizeof seconds);
    timings->recent[timings->recent_count++] = seconds;
    if (timings->recent_count != BATCH) {
        return;
    }
    if (!timings->file && (timings->file = tmpfile())) {
        fcntl(fileno(timings->file), F_SETFD, FD_CLOEXEC);
    }
    size_t size = BATCH * sizeof seconds;
    if (timings->file && write(fileno(timings->file), timings->recent, size) == (ssize_t)size) {
        timings->filed += BATCH;
        timings->recent_count = 0;
    }
}

void timings_free(Timings *timings) {
    if (timings->file) {
        fclose(timings->file);
    }
    free(timings->recent);
    *timings = (Timings){0};
}

char *summary_headline(const json_t *end) {
    const char *outcome = json_member_text(end, "outcome");
    if (strcmp(outcome, OUTCOME_NAMES[OUTCOME_FORMED]) != 0) {
        return format_text(
            "%s: %s", strcmp(outcome, OUTCOME_NAMES[OUTCOME_NOT_FORMED]) ? outcome : "not formed",
            json_member_text(end, "reason"));
    }
    const char *shape = json_member_text(end, "shape");
    const char *met = goal_named(json_member_text(end, "goal"))->met_text;
    json_int_t rounds = json_integer_value(json_object_get(end, "rounds"));
    json_int_t epochs = json_integer_value(json_object_get(end, "epochs"));
    char time[96];
    int used = snprintf(time, sizeof time, "%lld round%s", rounds, rounds == 1 ? "" : "s");
    if (epochs > 0 && epochs != rounds) {
        snprintf(time + used, sizeof time - (size_t)used, " (%lld epoch%s)", epochs,
                 epochs == 1 ? "" : "s");
    }
    return met || !shape[0]
               ? format_text("%s %s", met ? met : NONE_GOAL.met_text, time)
               : format_text("formed %s %s in %s", shape[0] == 'e' ? "an" : "a", shape, time);
}

static bool has_missed(const json_t *end) {
    return json_is_false(json_object_get(end, "as_expected"));
}

static bool is_good(const json_t *end) {
    return strcmp(json_member_text(end, "outcome"), OUTCOME_NAMES[OUTCOME_FORMED]) == 0 &&
           !has_missed(end);
}

char *summary_unmet(const json_t *end) {
    const json_t *unmet = json_object_get(end, "unmet");
    Draft draft;
    FILE *file = draft_open(&draft);
    for (size_t i = 0; i < json_array_size(unmet); i++) {
        const char *line = json_string_value(json_array_get(unmet, i));
        fprintf(file, "%s%s", i ? "; " : "", line ? line : "");
    }
    if (has_missed(end) && json_array_size(unmet) == 0) { // an older trace does not list them
        fputs("the run is not as expected", file);
    }
    return draft_close(&draft);
}

Banner summary_banner(const json_t *end) {
    Banner plain = {.verdict = summary_headline(end),
                    .detail = shape_parameters_text(end),
                    .is_good = is_good(end)};
    if (!has_missed(end)) {
        return plain;
    }
    char *unmet = summary_unmet(end);
    Banner banner = {
        .has_missed = true,
        .verdict = format_text("failed: %s", unmet),
        .detail = format_text("%s%s%s", plain.verdict, plain.detail[0] ? ": " : "", plain.detail)};
    free(unmet);
    free(plain.verdict);
    free(plain.detail);
    return banner;
}

static void print_item(const char *what, const char *text) {
    if (text[0]) {
        printf("  %s: %s\n", what, text);
    }
}

typedef void TellFunction(const char *what, const char *who);

static void tell_of(const RobotList *list, const Run *run, const Swarm *swarm, const char *fate,
                    TellFunction *tell) {
    if (list->count > 0) {
        char *what = format_text("%zu of %zu %s", list->count, run->world->count, fate);
        char *who = swarm && swarm->names_of
                        ? swarm->names_of(swarm, list)
                        : format_text("robot%s %s", list->count > 1 ? "s" : "",
                                      robot_names(list->robots, list->count).text);
        tell(what, who);
        free(what);
        free(who);
    }
}

// `swarm` may be NULL.
static void tell_losses(const Run *run, const Swarm *swarm, TellFunction *tell) {
    tell_of(&run->waited_for, run, swarm, "waited for or replaced, unplanned", tell);
    tell_of(&run->lost, run, swarm, "lost, unplanned, and counted as crashed", tell);
}

static void warn(const char *what, const char *who) { log_line("warning: %s: %s", what, who); }

void summary_warn_of_losses(const Run *run, const Swarm *swarm) { tell_losses(run, swarm, warn); }

static void print_shape(const json_t *end) {
    char *parameters = shape_parameters_text(end);
    char *equation = shape_equation_text(end);
    print_item(json_member_text(end, "shape"), parameters);
    print_item("equation", equation);
    if (equation[0]) {
        printf("  largest distance from it: %.2g\n",
               json_number_value(json_object_get(end, "max_distance")));
    }
    free(parameters);
    free(equation);
}

void summary_print(const Run *run, const Hub *hub, bool plot) {
    bool colour = console_has_colour();
    if (plot && isatty(STDOUT_FILENO)) {
        plot_print(run, colour);
    }
    json_t *end = end_record(run);
    char *headline = summary_headline(end);
    const char *tint = is_good(end) ? "\033[1;32m" : "\033[1;31m";
    printf("%s%s%s\n", colour ? tint : "", headline, colour ? "\033[0m" : "");
    print_shape(end);
    if (json_object_get(end, "miss")) {
        printf("  miss: %.3g\n", json_number_value(json_object_get(end, "miss")));
    }
    Measures measures = progress_measures(&run->progress);
    for (size_t i = 0; i < measures.count; i++) {
        printf("  %s: %.6g\n", measures.items[i].name, measures.items[i].value);
    }
    for (Refusal kind = 0; kind < REFUSED_KINDS; kind++) {
        if (hub_refusals(hub, kind) > 0) {
            printf("  refused, %s: %zu\n", REFUSAL_NAMES[kind], hub_refusals(hub, kind));
        }
    }
    const json_t *unmet = json_object_get(end, "unmet");
    for (size_t i = 0; i < json_array_size(unmet); i++) {
        print_item("failed", json_string_value(json_array_get(unmet, i)));
    }
    print_item("passed",
               run->scenario->expect.given && !has_missed(end) ? "the run is as expected" : "");
    tell_losses(run, NULL, print_item); // last, where a reader of one line sees them
    free(headline);
    json_decref(end);
}

void summary_print_json(json_t *end, const Run *run, Timings *timings, const Hub *hub) {
    json_t *summary = json_copy(end);
    json_t *refused = json_object();
    for (Refusal kind = 0; kind < REFUSED_KINDS; kind++) {
        if (hub_refusals(hub, kind) > 0) {
            json_object_set_new(refused, REFUSAL_NAMES[kind],
                                size_to_json(hub_refusals(hub, kind)));
        }
    }
    json_object_set_new(summary, "robots", size_to_json(run->world->count));
    json_object_set_new(summary, "refused", refused);
    json_object_set_new(summary, "start_s", json_real(round(timings->start_seconds * 1e6) / 1e6));
    char *text = json_text(summary);
    printf("%.*s,\"round_ms\":[", (int)strlen(text) - 1, text);
    if (timings->file) {
        rewind(timings->file);
    }
    for (size_t i = 0; i < timings->filed + timings->recent_count; i++) {
        double seconds = i < timings->filed ? 0 : timings->recent[i - timings->filed];
        if (i >= timings->filed || fread(&seconds, sizeof seconds, 1, timings->file) == 1) {
            printf("%s%.4f", i ? "," : "", seconds * 1e3);
        }
    }
    printf("]}\n");
    free(text);
    json_decref(summary);
}
