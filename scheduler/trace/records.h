// The three kinds of trace record. docs/trace.md lists their fields.
#pragma once

#include "scheduler/run/run.h"

#include <jansson.h>

enum { TRACE_FORMAT = 1 };

json_t *start_record(const Run *run);
json_t *round_record(const Run *run, const World *world);
json_t *end_record(const Run *run);

json_t *robots_where(const World *world, bool (*holds)(const RobotState *robot));

// "crash 3; sleep 1 and 4; lost 2", or "". The caller frees it.
char *faults_text(const World *world);
