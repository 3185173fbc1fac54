// Any bytes as a page's requests to the live view, one a line: METHOD|PATH|HOST|ORIGIN|TOKEN|OF|
// VERSION|FILM|SCENE|BODY. What is left empty was not sent. A line that begins with { is a
// command with the right headers, so that the search spends its time behind the guards too.
#include "common/log.h"
#include "common/memory.h"
#include "scheduler/scenario/decode.h"
#include "scheduler/web/routes.h"
#include "tests/fuzz/target.h"

#include <string.h>

#define TOKEN "0123456789abcdef0123456789abcdef"

enum { MOST_REQUESTS = 16 };

static const char *next_field(char **line) {
    const char *field = strsep(line, "|");
    return field && field[0] ? field : NULL;
}

static HttpRequest request_in(char *line) {
    if (line[0] == '{') {
        return (HttpRequest){.method = "POST",
                             .path = "/command",
                             .host = "localhost:1",
                             .token = TOKEN,
                             .body = line,
                             .body_size = strlen(line)};
    }
    HttpRequest request = {0};
    const char **fields[] = {&request.method,  &request.path,  &request.host,
                             &request.origin,  &request.token, &request.of,
                             &request.version, &request.film,  &request.scene};
    for (size_t i = 0; i < LENGTH_OF(fields); i++) {
        *fields[i] = next_field(&line);
    }
    request.body = line;
    request.body_size = line ? strlen(line) : 0;
    return request;
}

static bool is_one_of(const char *text, const char *one, const char *other) {
    return text && (strcmp(text, one) == 0 || strcmp(text, other) == 0);
}

static void check_scenario(const char *saved) {
    Text text;
    Document document = {0};
    Scenario scenario = {0};
    Notes notes = {0};
    Error error;
    if (!text_decode("saved", saved, strlen(saved), NULL, &text, &error) ||
        !document_from_yaml(&document, &text, &error) ||
        !scenario_decode(document.root, (DecodeOptions){0}, &scenario, &notes, &error)) {
        error_report(&error);
        abort();
    }
    notes_free(&notes);
    scenario_free(&scenario);
    document_free(&document);
    text_free(&text);
}

static void check_reply(const HttpRequest *request, HttpReply reply) {
    bool is_ours = is_one_of(request->token, TOKEN, TOKEN) &&
                   is_one_of(request->host, "127.0.0.1:1", "localhost:1") &&
                   (!request->origin ||
                    is_one_of(request->origin, "http://127.0.0.1:1", "http://localhost:1"));
    if (!is_ours && reply.status != 403) {
        abort();
    }
    if (reply.status == 200 && is_one_of(request->path, "/updates", "/read")) {
        json_decref(required(json_loads(reply.body, 0, NULL)));
    }
    if (reply.status == 200 && is_one_of(request->path, "/scenario", "/write")) {
        check_scenario(reply.body);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    char page[] = "page";
    Routes routes = {TOKEN, 1, 0, page, local_run_new()};
    char *text = required(strndup((const char *)bytes, size));
    char *rest = text;
    for (int i = 0; rest && i < MOST_REQUESTS; i++) {
        HttpRequest request = request_in(strsep(&rest, "\n"));
        HttpReply reply = routes_answer(&routes, &request);
        check_reply(&request, reply);
        free(reply.body);
    }
    live_run_destroy(routes.canvas);
    free(text);
    return 0;
}
