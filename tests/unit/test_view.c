// What the live view tells a page, in orders of events that a real run gives only by chance.
#include "scheduler/view/scene_builder.h"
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

void view_tests(TCase *tests) {
    tcase_add_test(tests, a_warning_before_any_status_comes_with_a_state);
}
