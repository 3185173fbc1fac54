// `scheduler check --list`: the algorithms, goals, schedules and faults, with what each needs.
#pragma once

#include <stdbool.h>

void catalogue_print(bool as_json);
