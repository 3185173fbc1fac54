#include "scheduler/run/playback.h"

#include "common/bounds.h"
#include "common/memory.h"
#include "scheduler/report/records.h"
#include "scheduler/scenario/decode.h"

#include <errno.h>
#include <string.h>

// A round record has three lists of points at most.
enum { MOST_RECORD_VALUES = 10 * MAX_ROBOTS + MAX_VALUES };

static bool record_error(const Playback *self, const char *problem, Error *error) {
    return bad_input(error, "%s:%zu: %s", self->path, self->line, problem);
}

// Jansson has no limit of its own, and a tiny value costs it some hundred bytes.
static bool has_few_values(const char *text, size_t length) {
    size_t weight = 0;
    for (size_t i = 0; i < length; i++) {
        weight += (size_t)((text[i] == ',') + (text[i] == '[') + 4 * (text[i] == '{'));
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

static bool read_start(Playback *self, Error *error) {
    if (!record_is(self, "start") || !json_object_get(self->record, "positions")) {
        return record_error(self, "not a trace: it has no whole start record", error);
    }
    json_int_t format = json_integer_value(json_object_get(self->record, "format"));
    if (format != TRACE_FORMAT) {
        return bad_input(error, "%s:1: the trace has format %lld, and this release reads format %d",
                         self->path, format, TRACE_FORMAT);
    }
    json_object_set(self->record, "robots", json_object_get(self->record, "positions"));
    json_object_del(self->record, "positions");
    json_object_del(self->record, "type");
    Document document;
    bool ok = document_from_json(&document, self->record, self->path, 1, error) &&
              scenario_decode(document.root, FILES_REFUSED, &self->scenario, NULL, error);
    document_free(&document);
    return ok;
}

bool playback_open(Playback *self, const char *path, Error *error) {
    bool piped = strcmp(path, "-") == 0;
    *self = (Playback){piped ? "standard input" : path, .file = piped ? stdin : fopen(path, "re")};
    if (!self->file) {
        return bad_input(error, "%s: %s", path, strerror(errno));
    }
    self->text = required(malloc(MAX_TRACE_LINE_BYTES)); // only the pages that are used count
    if (!read_record(self, error) || !read_start(self, error)) {
        return false;
    }
    self->whole = ftello(self->file);
    self->run = run_new(&self->scenario);
    self->scratch = allocate(3 * self->scenario.count, sizeof(Point));
    return true;
}

void playback_close(Playback *self) {
    if (self->file && self->file != stdin) {
        fclose(self->file);
    }
    run_free(&self->run);
    scenario_free(&self->scenario);
    json_decref(self->record);
    free(self->text);
    free(self->scratch);
    *self = (Playback){0};
}

static bool add_live_steps(Playback *self, Error *error) {
    World *world = self->run.world;
    json_t *live = json_object_get(self->record, "live");
    if (world->step_count + json_array_size(live) > MAX_SCRIPT_STEPS) {
        return record_error(self, "more steps than the limit", error);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < json_array_size(live); i++) {
        Document document;
        Step step = {0};
        ok =
            document_from_json(&document, json_array_get(live, i), self->path, self->line, error) &&
            step_decode(document.root, world->count, world->round + 1, &step, error);
        if (ok) {
            run_add_step(&self->run, &step);
        }
        step_free(&step);
        document_free(&document);
    }
    return ok;
}

static bool mark_losses(Playback *self, const char *key, bool lost, Error *error) {
    World *world = self->run.world;
    json_t *list = json_object_get(self->record, key);
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *item = json_array_get(list, i);
        size_t robot = (size_t)json_integer_value(item);
        if (!json_is_integer(item) || robot >= world->count) {
            return bad_input(error, "%s:%zu: %s names a robot that does not exist", self->path,
                             self->line, key);
        }
        *(lost ? &world->robots[robot].lost : &world->robots[robot].waited_for) = true;
    }
    return true;
}

bool playback_begin_round(Playback *self, Error *error) {
    World *world = self->run.world;
    if (!read_record(self, error)) {
        return false;
    }
    self->at_end = !self->record || record_is(self, "end");
    if (self->at_end) {
        return true;
    }
    if (!record_is(self, "round") ||
        (size_t)json_integer_value(json_object_get(self->record, "round")) != world->round + 1) {
        return bad_input(error, "%s:%zu: expected round %zu, or the end record", self->path,
                         self->line, world->round + 1);
    }
    if (!add_live_steps(self, error)) {
        return false;
    }
    world_begin_round(world);
    return mark_losses(self, "lost", true, error) && mark_losses(self, "waited_for", false, error);
}

static bool read_points(const Playback *self, const char *key, bool may_be_null, Point *points,
                        Error *error) {
    json_t *list = json_object_get(self->record, key);
    size_t count = self->scenario.count;
    bool ok = json_array_size(list) == count;
    for (size_t i = 0; ok && i < count; i++) {
        json_t *item = json_array_get(list, i);
        points[i] = (Point){NAN, NAN};
        ok = (may_be_null && json_is_null(item)) ||
             (json_unpack(item, "[FF!]", &points[i].x, &points[i].y) == 0 &&
              fabs(points[i].x) + fabs(points[i].y) < 1e150);
    }
    return ok || bad_input(error, "%s:%zu: %s must be a list of %zu points", self->path, self->line,
                           key, count);
}

Point playback_destination(const Playback *self, size_t robot) {
    json_t *item = json_array_get(json_object_get(self->record, "destinations"), robot);
    Point point;
    return json_unpack(item, "[FF!]", &point.x, &point.y) == 0 ? point : (Point){NAN, NAN};
}

bool playback_end_round(Playback *self, Error *error) {
    World *world = self->run.world;
    Point *shown = self->scratch;
    Point *positions = shown + world->count;
    Point *destinations = positions + world->count;
    bool relative = !point_equal(world->origin, (Point){0, 0});
    if (!read_points(self, "positions", false, shown, error) ||
        !read_points(self, relative ? "relative" : "positions", false, positions, error) ||
        !read_points(self, "destinations", true, destinations, error)) {
        return false;
    }
    world_restore_round(world, positions, shown, destinations);
    run_review_round(&self->run);
    self->whole = ftello(self->file);
    return true;
}

bool playback_to_end(Playback *self, Error *error) {
    while (playback_begin_round(self, error)) {
        if (self->at_end) {
            return true;
        }
        if (!playback_end_round(self, error)) {
            break;
        }
    }
    return false;
}

bool playback_reached(const Playback *self, size_t round, Error *error) {
    size_t last = self->run.world->round;
    return round <= last || round == 1 ||
           bad_input(error, "%s has no round %zu; its last is %zu", self->path, round, last);
}
