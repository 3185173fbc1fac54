// `scheduler check --list`: the algorithms, goals, schedules and faults, with what each needs.
#pragma once

#include <jansson.h>
#include <stdbool.h>

json_t *catalogue_json(void);
void catalogue_print(bool as_json);
// The manual's page of keys.
void catalogue_print_keys(void);
