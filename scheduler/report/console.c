#include "scheduler/report/console.h"

#include "common/log.h"
#include "common/memory.h"
#include "scheduler/output/json_text.h"
#include "scheduler/trace/records.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

bool console_has_colour(void) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return isatty(STDOUT_FILENO) && !(refusal && refusal[0]) &&
           !(terminal && strcmp(terminal, "dumb") == 0);
}

void console_scenario(const Scenario *scenario) {
    if (scenario->name) {
        char *name = copy_text(scenario->name);
        text_disarm(name);
        printf("%s\n", name);
        free(name);
    }
    const RobotList *crashed = &scenario->setup.crashed;
    const RobotList *liars = &scenario->setup.byzantine;
    printf("%zu robot%s, f = %zu, crashed: %s, %s%s%sseed %" PRIu64 "\n", scenario->setup.count,
           scenario->setup.count > 1 ? "s" : "", scenario->setup.faults,
           crashed->count ? robot_names(crashed->robots, crashed->count).text : "nobody",
           liars->count ? "Byzantine: " : "",
           liars->count ? robot_names(liars->robots, liars->count).text : "",
           liars->count ? ", " : "", scenario->setup.seed);
}

void console_start(const Run *run) {
    console_scenario(run->scenario);
    if (run->world->round > 0) {
        printf("resuming after round %zu\n", run->world->round);
    }
    fflush(stdout);
}

Phrase console_heading(const Run *run) {
    if (!reasoning_applies(run)) {
        return (Phrase){""};
    }
    Reasoning reasoning = reasoning_of_world(run->world, run->progress.scratch);
    return reasoning_heading(&reasoning, "->");
}

void console_round(const World *world, const Phrase *heading, bool flush) {
    size_t stepped = 0;
    size_t suppressed = 0;
    bool eventful = world->scripted;
    for (size_t i = 0; i < world->count; i++) {
        stepped += world->robots[i].turn_in == world->round;
        suppressed += robot_is_suppressed(&world->robots[i]);
        eventful |= world->robots[i].lost || world->robots[i].waited_for;
    }
    printf("round %zu: %s%s", world->round, heading->text, heading->text[0] ? "; " : "");
    if (world->setup->model.schedule->wakes != WAKES_ALL) {
        printf("%zu stepped, ", stepped);
    }
    printf("%zu moved", world->movers);
    if (suppressed > 0) {
        printf(", %zu suppressed", suppressed);
    }
    if (eventful) {
        char *faults = faults_text(world);
        printf(" [%s]", faults);
        free(faults);
    }
    putchar('\n');
    if (flush) {
        fflush(stdout);
    }
}

void json_print_line(json_t *json) {
    json_print(json, stdout);
    putchar('\n');
    json_decref(json);
}
