#include "scheduler/web/routes.h"

#include "common/memory.h"
#include "common/number.h"
#include "scheduler/output/json_text.h"
#include "scheduler/web/canvas_scenario.h"

#include <string.h>

enum { OK = 200, BAD_REQUEST = 400, FORBIDDEN = 403, NOT_FOUND = 404, WRONG_METHOD = 405 };
enum { TOO_LARGE = 413 };

static const char JSON_TYPE[] = "application/json";
static const char TEXT_TYPE[] = "text/plain; charset=utf-8";

// All that a page may send.
static const char *const COMMAND_NAMES[] = {"pause", "resume", "step", "fault", "start", NULL};
static const char *const ACTION_NAMES[] = {"crash",    "recover", "kill",  "freeze",
                                           "thaw",     "restart", "sleep", "wake",
                                           "displace", "halt",    NULL};
static const char *const REQUEST_KEYS[] = {"command", "step", "scenario", NULL};
static const char *const STEP_KEYS[] = {"action", "robots", "to", NULL};

static bool equal(const char *text, const char *other) { return text && strcmp(text, other) == 0; }

static bool is_among(const char *text, const char *const *list) {
    while (*list && !equal(text, *list)) {
        list++;
    }
    return *list != NULL;
}

static HttpReply plain(unsigned status, const char *text) {
    return (HttpReply){status, TEXT_TYPE, format_text("%s\n", text)};
}

// In a time that does not depend on how much of it is right.
static bool has_token(const Routes *self, const char *token) {
    if (!token || strlen(token) != TOKEN_LENGTH) {
        return false;
    }
    volatile int difference = 0;
    for (size_t i = 0; i < TOKEN_LENGTH; i++) {
        difference |= token[i] ^ self->token[i];
    }
    return difference == 0;
}

// Browsers leave out the port if it is HTTP's own.
static bool is_our_address(const Routes *self, const char *text, const char *scheme,
                           const char *name) {
    enum { HTTP_PORT = 80 };
    char address[48];
    int bare = snprintf(address, sizeof address, "%s%s", scheme, name);
    bool is_bare = self->port == HTTP_PORT && equal(text, address);
    snprintf(address + bare, sizeof address - (size_t)bare, ":%u", self->port);
    return is_bare || equal(text, address);
}

// Any other host name is another site's, which has pointed its DNS at this address.
static bool is_from_our_page(const Routes *self, const HttpRequest *request) {
    static const char *const NAMES[] = {"127.0.0.1", "localhost"};
    for (size_t i = 0; i < LENGTH_OF(NAMES); i++) {
        if (is_our_address(self, request->host, "", NAMES[i])) {
            return !request->origin || is_our_address(self, request->origin, "http://", NAMES[i]);
        }
    }
    return false;
}

bool routes_admit(const Routes *self, const HttpRequest *request, HttpReply *reply) {
    if (is_from_our_page(self, request) && has_token(self, request->token)) {
        return true;
    }
    *reply = plain(FORBIDDEN, "Forbidden. Open the whole address that the scheduler printed.");
    return false;
}

static bool has_only(json_t *object, const char *const *keys, Error *error) {
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        if (!is_among(json_object_iter_key(at), keys)) {
            return bad_input(error, "a page may not send '%.40s'", json_object_iter_key(at));
        }
    }
    return true;
}

static bool names_one(const json_t *object, const char *key, const char *const *names,
                      Error *error) {
    const char *name = json_member_text(object, key);
    return is_among(name, names) ||
           bad_input(error, "a page may not send the %s '%.40s'", key, name);
}

static bool is_allowed(json_t *command, Error *error) {
    json_t *step = json_object_get(command, "step");
    return (json_is_object(command) || bad_input(error, "a request must be one JSON object")) &&
           has_only(command, REQUEST_KEYS, error) &&
           names_one(command, "command", COMMAND_NAMES, error) &&
           (!step ||
            (has_only(step, STEP_KEYS, error) && names_one(step, "action", ACTION_NAMES, error)));
}

// Of an answer, a page needs only whether it was obeyed. The rest comes as updates.
static HttpReply serve_command(const Routes *self, LiveRun *live, const HttpRequest *request) {
    (void)self;
    Error error;
    json_t *command = json_loadb(request->body ? request->body : "", request->body_size,
                                 JSON_REJECT_DUPLICATES, NULL);
    json_t *answer = is_allowed(command, &error) ? live->obey(live, command, &error) : NULL;
    HttpReply reply =
        json_is_true(json_object_get(answer, "ok"))
            ? plain(OK, "done")
            : plain(BAD_REQUEST, answer ? json_member_text(answer, "error") : error.message);
    json_decref(answer);
    json_decref(command);
    return reply;
}

static size_t number_in(const char *text) {
    uint64_t value = 0;
    return text && parse_whole(text, 0, SIZE_MAX, &value) ? (size_t)value : 0;
}

static HttpReply serve_updates(const Routes *self, LiveRun *live, const HttpRequest *request) {
    LogPosition position = {number_in(request->version), number_in(request->film),
                            number_in(request->scene)};
    return (HttpReply){OK, JSON_TYPE, update_log_read(live->updates, position, self->wait_seconds)};
}

static HttpReply serve_scenario(const Routes *self, LiveRun *live, const HttpRequest *request) {
    (void)self;
    (void)request;
    Error error;
    char *text = live_run_save(live, &error);
    return text ? (HttpReply){OK, TEXT_TYPE, text} : plain(BAD_REQUEST, error.message);
}

static HttpReply convert(const HttpRequest *request, char *(*how)(const char *, Error *),
                         const char *type) {
    Error error;
    char *body = format_text("%.*s", (int)request->body_size, request->body ? request->body : "");
    char *text = how(body, &error);
    free(body);
    return text ? (HttpReply){OK, type, text} : plain(BAD_REQUEST, error.message);
}

static HttpReply serve_write(const Routes *self, LiveRun *live, const HttpRequest *request) {
    (void)self;
    (void)live;
    return convert(request, canvas_scenario_write, TEXT_TYPE);
}

static HttpReply serve_read(const Routes *self, LiveRun *live, const HttpRequest *request) {
    (void)self;
    (void)live;
    return convert(request, canvas_scenario_read, JSON_TYPE);
}

static HttpReply serve_page(const Routes *self, LiveRun *live, const HttpRequest *request) {
    (void)live;
    (void)request;
    return (HttpReply){OK, "text/html; charset=utf-8", copy_text(self->page)};
}

static const struct {
    const char *method, *path;
    HttpReply (*serve)(const Routes *self, LiveRun *live, const HttpRequest *request);
} ROUTES[] = {{"GET", "/", serve_page},
              {"GET", "/updates", serve_updates},
              {"GET", "/scenario", serve_scenario},
              {"POST", "/write", serve_write},
              {"POST", "/read", serve_read},
              {"POST", "/command", serve_command}};

HttpReply routes_answer(const Routes *self, const HttpRequest *request) {
    HttpReply refusal;
    if (!routes_admit(self, request, &refusal)) {
        return refusal;
    }
    if (request->body_size > MOST_BODY_BYTES) {
        return plain(TOO_LARGE, "the request is too large");
    }
    LiveRun *usual = self->run ? self->run : self->canvas;
    LiveRun *named = equal(request->of, "run") ? self->run : NULL;
    named = equal(request->of, "canvas") ? self->canvas : named;
    LiveRun *live = request->of ? named : usual;
    for (size_t i = 0; live && i < LENGTH_OF(ROUTES); i++) {
        if (equal(request->path, ROUTES[i].path)) {
            return equal(request->method, ROUTES[i].method)
                       ? ROUTES[i].serve(self, live, request)
                       : plain(WRONG_METHOD, "that is the wrong method");
        }
    }
    return plain(NOT_FOUND, "there is no such thing here");
}
