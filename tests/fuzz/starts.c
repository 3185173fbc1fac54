// Any bytes as a file of starts. Each that is accepted must give a scenario that can be written.
#include "scheduler/starts/starts.h"
#include "common/memory.h"
#include "scheduler/scenario/save.h"
#include "tests/fuzz/target.h"

#include <sys/mman.h>
#include <unistd.h>

static void lay_each_over(const StartBase *base, Starts *starts) {
    Error error;
    Start start = {0};
    for (size_t last = 0; starts_next(starts, &start, &error) && start_exists(&start);) {
        Scenario scenario;
        assert(start.number > last);
        last = start.number;
        if (start_scenario(base, starts, &start, &scenario, &(bool){0}, &error)) {
            Draft draft;
            scenario_print(&scenario, "", draft_open(&draft));
            free(draft_close(&draft));
        }
        bool was_large = scenario.setup.count > FUZZ_ROBOTS;
        scenario_free(&scenario);
        start_free(&start);
        if (was_large) {
            break;
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    int file = memfd_create("starts", MFD_CLOEXEC);
    char *path = format_text("/proc/self/fd/%d", file);
    Document document = {0};
    Starts starts;
    Error error;
    document_set(&document, "faults", document_scalar(&document, "1", "--faults", 0));
    if (write(file, bytes, size) == (ssize_t)size &&
        starts_from_file(path, &(Caller){0}, &starts, &error)) {
        lay_each_over(&(StartBase){.root = document.root}, &starts);
        starts_close(&starts);
    }
    document_free(&document);
    free(path);
    close(file);
    return 0;
}
