// What the server tells a live page, where a real run would need luck or a privileged port.
#include "scheduler/web/routes.h"
#include "scheduler/web/scene_builder.h"
#include "tests/unit/support.h"

#include <stdlib.h>

START_TEST(a_warning_before_any_status_comes_with_a_state) {
    UpdateLog *updates = update_log_new();
    SceneBuilder builder = scene_builder_new(updates);
    scene_builder_amend(&builder, NULL, "refused a key");
    char *text = update_log_read(updates, (LogPosition){0}, 0);
    json_t *update = json_loads(text, 0, NULL);
    const json_t *status = json_object_get(update, "status");
    ck_assert_pstr_eq(json_string_value(json_object_get(status, "state")), "starting");
    ck_assert_uint_eq(json_array_size(json_object_get(status, "warnings")), 1);
    json_decref(update);
    free(text);
    scene_builder_free(&builder);
    update_log_destroy(&updates);
}
END_TEST

static bool admits(unsigned port, const char *host, const char *origin) {
    Routes routes = {.token = "0123456789abcdef0123456789abcdef", .port = port};
    HttpRequest request = {.host = host, .origin = origin, .token = routes.token};
    HttpReply reply = {0};
    bool admitted = routes_admit(&routes, &request, &reply);
    free(reply.body);
    return admitted;
}

START_TEST(only_port_80_may_be_left_out_of_an_address) {
    ck_assert(admits(80, "127.0.0.1", "http://127.0.0.1"));
    ck_assert(admits(80, "localhost:80", "http://localhost"));
    ck_assert(admits(80, "localhost", NULL));
    ck_assert(!admits(80, "localhost", "http://localhost:8080"));
    ck_assert(!admits(80, "localhost.example", NULL));
    ck_assert(!admits(8080, "127.0.0.1", NULL));
    ck_assert(!admits(8080, "127.0.0.1:8080", "http://127.0.0.1"));
}
END_TEST

void web_tests(TCase *tests) {
    tcase_add_test(tests, only_port_80_may_be_left_out_of_an_address);
    tcase_add_test(tests, a_warning_before_any_status_comes_with_a_state);
}
