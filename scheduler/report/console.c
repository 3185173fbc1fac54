#include "scheduler/report/console.h"

#include "common/log.h"
#include "common/memory.h"
#include "scheduler/report/records.h"
#include "scheduler/world/obstacle.h"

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
    const RobotList *crashed = &scenario->crashed;
    printf("%zu robot%s, f = %zu, crashed: %s, seed %zu\n", scenario->count,
           scenario->count > 1 ? "s" : "", scenario->faults,
           crashed->count ? robot_names(crashed->robots, crashed->count).text : "nobody",
           scenario->seed);
}

void console_start(const World *world) {
    console_scenario(world->scenario);
    if (world->round > 0) {
        printf("resuming after round %zu\n", world->round);
    }
    fflush(stdout);
}

Phrase console_heading(const Run *run) {
    if (!insight_applies(run->world->scenario)) {
        return (Phrase){""};
    }
    Insight insight = insight_of_world(run->world, run->progress.scratch);
    return insight_heading(&insight, "->");
}

void console_round(const World *world, const Phrase *heading, bool flush) {
    size_t suppressed = 0;
    bool eventful = world->scripted;
    for (size_t i = 0; i < world->count; i++) {
        suppressed += robot_is_suppressed(&world->robots[i]);
        eventful |= world->robots[i].lost || world->robots[i].waited_for;
    }
    printf("round %zu: %s%s%zu moved", world->round, heading->text, heading->text[0] ? "; " : "",
           world->movers);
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
