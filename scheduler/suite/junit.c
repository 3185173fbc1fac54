#include "scheduler/suite/junit.h"

#include "common/memory.h"
#include "scheduler/output/output.h"
#include "scheduler/render/lettering.h"

#include <inttypes.h>
#include <string.h>

static void print_text(FILE *file, const char *text) {
    char *copy = copy_text(text);
    for (char *rest = copy; rest;) {
        char *clean = lettering_clean(strsep(&rest, "\n"));
        lettering_print_xml(file, clean);
        fputs(rest ? "&#10;" : "", file);
        free(clean);
    }
    free(copy);
}

static void print_attribute(FILE *file, const char *name, const char *value) {
    fprintf(file, " %s=\"", name);
    print_text(file, value);
    putc('"', file);
}

static void print_content(FILE *file, const char *tag, const char *text) {
    putc('>', file);
    print_text(file, text);
    fprintf(file, "</%s>\n", tag);
}

static void print_test(FILE *file, const Test *test) {
    static const char *const TAGS[] = {[TEST_PASSED] = NULL,
                                       [TEST_FAILED] = "failure",
                                       [TEST_ERROR] = "error",
                                       [TEST_SKIPPED] = "skipped"};
    const TestFile *source = test->file;
    const char *title = source->title && source->title[0] ? source->title : source->path;
    char *name =
        test->has_seed ? format_text("%s, seed %" PRIu64, title, test->seed) : copy_text(title);
    fputs("    <testcase", file);
    print_attribute(file, "classname", source->path);
    print_attribute(file, "name", name);
    print_attribute(file, "file", source->path);
    fprintf(file, " time=\"%.3f\">\n", test->seconds);
    if (TAGS[test->state]) {
        fprintf(file, "      <%s", TAGS[test->state]);
        print_attribute(file, "message", test->verdict);
        print_content(file, TAGS[test->state], test->verdict);
    }
    if (test->player || test->state == TEST_PASSED) {
        // Jenkins and GitLab link to a file that is named in this way.
        char *text = test->player ? format_text("[[ATTACHMENT|%s]]", test->player)
                                  : copy_text(test->verdict);
        fputs("      <system-out", file);
        print_content(file, "system-out", text);
        free(text);
    }
    if (test->log) {
        fputs("      <system-err", file);
        print_content(file, "system-err", test->log);
    }
    fputs("    </testcase>\n", file);
    free(name);
}

bool junit_write(const Suite *suite, const char *path, Error *error) {
    Output output;
    if (!output_open(&output, path, error)) {
        return false;
    }
    fprintf(output.file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"scheduler test\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" "
            "skipped=\"%zu\" time=\"%.3f\">\n",
            suite->count, suite_count(suite, TEST_FAILED), suite_count(suite, TEST_ERROR),
            suite_count(suite, TEST_SKIPPED), suite->seconds);
    for (size_t i = 0; i < suite->count; i++) {
        print_test(output.file, &suite->tests[i]);
    }
    fputs("  </testsuite>\n</testsuites>\n", output.file);
    return output_commit(&output, error);
}
