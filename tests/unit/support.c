#include "tests/unit/support.h"

#include "scheduler/scenario/decode.h"
#include "scheduler/swarm/local.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

Scratch test_scratch(void) {
    static _Alignas(16) unsigned char bytes[2 << 20];
    return (Scratch){bytes, sizeof bytes};
}

void scatter(Random *random, Point *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        points[i] = random_in_square(random);
    }
}

Frame any_frame(Random *random) {
    Point origin = random_in_square(random);
    Point heading = point_at_angle(TAU * random_fraction(random));
    double scale = exp(14 * random_fraction(random) - 7);
    return frame_make(origin, point_scale(heading, scale), random_below(random, 2) ? 1 : -1);
}

void assert_near(Point actual, Point expected, double tolerance) {
    ck_assert_msg(point_distance(actual, expected) <= tolerance,
                  "(%.17g, %.17g) is not (%.17g, %.17g)", actual.x, actual.y, expected.x,
                  expected.y);
}

Play *play_new(const char *format, ...) {
    char content[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(content, sizeof content, format, arguments);
    va_end(arguments);

    Play *play = allocate(1, sizeof *play);
    Document document;
    Error error;
    bool ok = document_from_yaml(&document, &(Text){.name = "test", .content = content}, &error) &&
              scenario_decode(document.root, (DecodeOptions){0}, &play->scenario, NULL, &error);
    ck_assert_msg(ok, "%s", error.message);
    document_free(&document);
    play->run = run_new(&play->scenario);
    play->swarm = local_swarm_new(play->scenario.algorithm,
                                  &(LocalOptions){.robots = play->scenario.setup.count});
    return play;
}

static Cue cue_once(void *played) { return (*(int *)played)++ ? CUE_END : CUE_ROUND; }

void play_round(Play *play) {
    Error error;
    ck_assert(run_play(&play->run, play->swarm, &(Observer){&(int){0}, cue_once}, &error));
}

void play_to_end(Play *play) {
    Error error;
    ck_assert(run_play(&play->run, play->swarm, NULL, &error));
}

void play_destroy(Play **play) {
    swarm_destroy(&(*play)->swarm);
    run_free(&(*play)->run);
    scenario_free(&(*play)->scenario);
    free(*play);
    *play = NULL;
}
