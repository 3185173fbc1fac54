#include "scheduler/trace/playback.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/run/ruling_json.h"
#include "scheduler/scenario/decode.h"
#include "scheduler/scenario/decode_step.h"
#include "scheduler/trace/records.h"

#include <errno.h>
#include <string.h>

// A round record has four lists of points, and some of numbers.
enum { MOST_RECORD_VALUES = 20 * MAX_ROBOTS + MAX_VALUES };

static bool record_error(const Playback *self, const char *problem, Error *error) {
    return bad_input(error, "%s:%zu: %s", self->path, self->line, problem);
}

// Jansson has no limit of its own, and a tiny value costs it some hundred bytes.
static bool has_few_values(const char *text, size_t length) {
    size_t weight = 0;
    bool is_quoted = false;
    for (size_t i = 0; i < length; i++) {
        is_quoted ^= text[i] == '"';
        if (is_quoted) {
            i += text[i] == '\\';
        } else {
            weight += (size_t)((text[i] == ',') + (text[i] == '[') + 4 * (text[i] == '{'));
        }
    }
    return weight <= MOST_RECORD_VALUES;
}

// A last line that lacks its newline and does not parse was cut short by a crash, and is no error.
static bool read_record(Playback *self, Error *error) {
    json_decref(self->record);
    self->record = NULL;
    self->line++;
    size_t length = 0;
    int byte = 0;
    while (length < MAX_TRACE_LINE_BYTES && (byte = getc_unlocked(self->file)) != EOF &&
           byte != '\n') {
        if (length == self->text_size) {
            self->text_size = 2 * length + BUFSIZ;
            self->text = required(realloc(self->text, self->text_size));
        }
        self->text[length++] = (char)byte;
    }
    if (ferror(self->file)) {
        return bad_input(error, "%s: %s", self->path, strerror(errno));
    }
    if (length == MAX_TRACE_LINE_BYTES || !has_few_values(self->text, length)) {
        return record_error(self, "the record is larger than the limit", error);
    }
    json_error_t problem;
    self->record = json_loadb(self->text, length, 0, &problem);
    if (!self->record && byte != EOF) {
        return bad_input(error, "%s:%zu: not a trace record: %s", self->path, self->line,
                         problem.text);
    }
    return true;
}

static bool record_is(const Playback *self, const char *type) {
    const char *own = json_string_value(json_object_get(self->record, "type"));
    return own && strcmp(own, type) == 0;
}

// One name for all, or a list with one for each.
static bool read_lineup(Playback *self, const json_t *names, Error *error) {
    for (size_t i = 0; names && i < self->run.world->count; i++) {
        const char *name =
            json_string_value(json_is_array(names) ? json_array_get(names, i) : names);
        if (!name || !label_from(name).text[0]) {
            return record_error(self, "expected the name of an algorithm for each robot", error);
        }
        lineup_set(&self->run.lineup, i, name);
    }
    return true;
}

// What the scheduler asks for: the first built-in algorithm that any robot runs, if there is one.
static const char *asked_algorithm(const json_t *names) {
    const char *asked = names ? EXTERNAL_ALGORITHM.name : ALGORITHMS[0]->name;
    for (size_t i = 0; i == 0 || i < json_array_size(names); i++) {
        const char *name =
            json_string_value(json_is_array(names) ? json_array_get(names, i) : names);
        if (name && algorithm_named(name)) {
            return name;
        }
        asked = name && strcmp(name, PROGRAM_ALGORITHM.name) == 0 ? name : asked;
    }
    return asked;
}

bool playback_read_ruling(Playback *self, const json_t *record, Error *error) {
    const char *fault = self->scenario.judge.present
                            ? ruling_from_json(json_object_get(record, "judge"), &self->ruling)
                            : NULL;
    return !fault || record_error(self, "expected the judge's ruling", error);
}

static bool read_start(Playback *self, Error *error) {
    if (!record_is(self, "start") || !json_object_get(self->record, "positions")) {
        return record_error(self, "not a trace: it has no whole start record", error);
    }
    json_int_t format = json_integer_value(json_object_get(self->record, "format"));
    if (format != TRACE_FORMAT) {
        return bad_input(error, "%s:1: the trace has format %lld, and this release reads format %d",
                         self->path, format, TRACE_FORMAT);
    }
    const json_t *names = json_object_get(self->record, "algorithms");
    names = names ? names : json_object_get(self->record, "algorithm");
    json_t *scenario = json_copy(self->record);
    json_object_set(scenario, "robots", json_object_get(scenario, "positions"));
    json_object_set_new(scenario, "algorithm", json_string(asked_algorithm(names)));
    json_object_del(scenario, "positions");
    json_object_del(scenario, "algorithms");
    json_object_del(scenario, "type");
    DecodeOptions options = {.is_record = true,
                             .judge.present = json_object_del(scenario, "judge") == 0};
    Document document;
    bool ok = document_from_json(&document, scenario, self->path, 1, error) &&
              scenario_decode(document.root, options, &self->scenario, NULL, error);
    document_free(&document);
    json_decref(scenario);
    self->run = ok ? run_new(&self->scenario) : self->run;
    return ok && read_lineup(self, names, error);
}

static void take_ruling(Playback *self) {
    if (self->scenario.judge.present) {
        progress_take_ruling(&self->run.progress, self->run.world, &self->ruling);
    }
}

static bool take_start(Playback *self, Error *error) {
    if (!read_start(self, error) || !playback_read_ruling(self, self->record, error)) {
        return false;
    }
    take_ruling(self);
    self->answers = allocate(self->run.world->count, sizeof *self->answers);
    self->places = allocate(self->run.world->count, sizeof *self->places);
    self->space = look_space_new(self->run.world->count);
    return true;
}

bool playback_open(Playback *self, const char *path, Error *error) {
    bool piped = strcmp(path, "-") == 0;
    *self = (Playback){piped ? "standard input" : path, .file = piped ? stdin : fopen(path, "re")};
    if (!self->file) {
        return bad_input(error, "%s: %s", path, strerror(errno));
    }
    self->text = allocate(self->text_size = BUFSIZ, 1);
    bool ok = read_record(self, error) && take_start(self, error);
    self->whole = ftello(self->file);
    return ok;
}

bool playback_open_record(Playback *self, const char *name, json_t *start, Error *error) {
    *self = (Playback){name, .line = 1, .record = json_incref(start)};
    return take_start(self, error);
}

void playback_close(Playback *self) {
    if (self->file && self->file != stdin) {
        fclose(self->file);
    }
    run_free(&self->run);
    scenario_free(&self->scenario);
    json_decref(self->record);
    free(self->text);
    free(self->answers);
    free(self->places);
    look_space_free(&self->space);
    *self = (Playback){0};
}

bool playback_add_steps(Playback *self, const json_t *live, Error *error) {
    World *world = self->run.world;
    if (world->step_count + json_array_size(live) > MAX_SCRIPT_STEPS) {
        return record_error(self, "more steps than the limit", error);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(live); i++) {
        Document document;
        Step step = {0};
        ok =
            document_from_json(&document, json_array_get(live, i), self->path, self->line, error) &&
            step_decode(document.root, world->setup, world->round + 1, &step, error);
        if (ok) {
            run_add_step(&self->run, &step);
        }
        step_free(&step);
        document_free(&document);
    }
    return ok;
}

// Whether losses end a run is a flag, which only the end record shows.
static void heed_end_record(Playback *self) {
    Run *run = &self->run;
    if (run->lost.count > 0 && run->progress.judged.cause != CAUSE_LOST &&
        strcmp(json_member_text(self->record, "cause"), CAUSES[CAUSE_LOST].in_run) == 0) {
        progress_fail_on_loss(&run->progress, &run->lost);
    }
}

static bool take_round(Playback *self, Error *error) {
    World *world = self->run.world;
    self->run.lineup.changed = false;
    self->at_end = !self->record || record_is(self, "end");
    if (self->at_end) {
        heed_end_record(self);
        return true;
    }
    if (!record_is(self, "round") ||
        (size_t)json_integer_value(json_object_get(self->record, "round")) != world->round + 1) {
        return bad_input(error, "%s:%zu: expected round %zu, or the end record", self->path,
                         self->line, world->round + 1);
    }
    if (!playback_add_steps(self, json_object_get(self->record, "live"), error)) {
        return false;
    }
    world_begin_round(world);
    RoundLists lists = {.record = self->record,
                        .path = self->path,
                        .line = self->line,
                        .world = world,
                        .answers = self->answers,
                        .places = self->places};
    return read_lineup(self, json_object_get(self->record, "algorithms"), error) &&
           round_lists_read(&lists, error) && playback_read_ruling(self, self->record, error);
}

bool playback_begin_round(Playback *self, Error *error) {
    return read_record(self, error) && take_round(self, error);
}

bool playback_begin_record(Playback *self, json_t *record, Error *error) {
    json_decref(self->record);
    self->record = json_incref(record);
    self->line++;
    return take_round(self, error);
}

static void restore_round(const Playback *self, World *world) {
    for (size_t i = 0; i < world->count; i++) {
        if (world->robots[i].does & DOES_LOOK && point_finite(self->answers[i].shown)) {
            world_restore_answer(world, i, self->answers[i].decision);
        }
    }
    world_restore_round(world, self->places);
}

Why playback_why(const Playback *self, size_t robot) {
    return why_from(json_string_value(json_array_get(json_object_get(self->record, "why"), robot)));
}

bool playback_round_breaks(const Playback *self) {
    if (!self->scenario.always || self->ruling.broken[0]) {
        return self->ruling.broken[0];
    }
    const World *own = self->run.world;
    World *world = world_copy(own);
    memcpy(world->before, own->before, own->count * sizeof(Point));
    memcpy(world->departed, own->departed, own->count * sizeof(Point));
    restore_round(self, world);
    Evidence evidence = progress_evidence(&self->run.progress, world);
    Judgement judged;
    judge(&evidence, JUDGE_INVARIANTS, &judged);
    world_destroy(&world);
    return judged.cause == CAUSE_BROKEN;
}

void playback_end_round(Playback *self) {
    restore_round(self, self->run.world);
    take_ruling(self);
    run_review_round(&self->run, json_is_true(json_object_get(self->record, "unconfirmed")));
    self->whole = self->file ? ftello(self->file) : 0;
}

bool playback_ask_judge(Playback *self, const UsersJudge *judge, Ruling *ruling, Error *error) {
    if (!self->scenario.judge.present) {
        return bad_input(error, "%s was made without a judge, so --judge cannot go with it",
                         self->path);
    }
    self->scenario.judge = *judge;
    return progress_ask_judge(&self->run.progress, self->run.world, ruling, error);
}

bool playback_to_end(Playback *self, Error *error) {
    bool ok = true;
    while (!self->at_end && (ok = playback_begin_round(self, error)) && !self->at_end) {
        playback_end_round(self);
    }
    return ok;
}

bool playback_reached(const Playback *self, size_t round, Error *error) {
    size_t last = self->run.world->round;
    return round <= last || round == 1 ||
           bad_input(error, "%s has no round %zu; its last is %zu", self->path, round, last);
}
