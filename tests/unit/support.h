// What the unit tests share.
#pragma once

#include "common/memory.h"
#include "scheduler/run/run.h"
#include "scheduler/world/random.h"

#include <check.h>

// One for each file. Each adds its tests to the case that it is given.
typedef void TestList(TCase *tests);
TestList enclosing_tests, conic_tests, curve_tests, symmetry_tests, property_tests, paper_tests,
    near_miss_tests, world_tests, wire_tests, program_tests, neighbours_tests, spread_tests,
    cores_tests, decider_tests, web_tests;

// Large enough for any test, and never to be freed.
Scratch test_scratch(void);

void scatter(Random *random, Point *points, size_t count);
Frame any_frame(Random *random);

void assert_near(Point actual, Point expected, double tolerance);

// A scenario with its run, played in-process.
typedef struct {
    Scenario scenario;
    Run run;
    Swarm *swarm;
} Play;

// From the text of a scenario file.
PRINTF_LIKE(1) Play *play_new(const char *format, ...);
void play_round(Play *play);
void play_to_end(Play *play);
void play_destroy(Play **play);
