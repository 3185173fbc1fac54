// Runs every unit test, or with CK_RUN_CASE=NAME those of one file.
#include "tests/unit/support.h"

#include <stdlib.h>

int main(void) {
    static const struct {
        const char *name;
        TestList *add;
    } FILES[] = {{"enclosing", enclosing_tests},
                 {"conic", conic_tests},
                 {"curve", curve_tests},
                 {"symmetry", symmetry_tests},
                 {"properties", property_tests},
                 {"paper", paper_tests},
                 {"near_misses", near_miss_tests},
                 {"world", world_tests},
                 {"wire", wire_tests},
                 {"program", program_tests},
                 {"decider", decider_tests},
                 {"neighbours", neighbours_tests},
                 {"spread", spread_tests},
                 {"cores", cores_tests},
                 {"web", web_tests}};
    Suite *suite = suite_create("unit");
    for (size_t i = 0; i < LENGTH_OF(FILES); i++) {
        TCase *tests = tcase_create(FILES[i].name);
        tcase_set_timeout(tests, 600);
        FILES[i].add(tests);
        suite_add_tcase(suite, tests);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
