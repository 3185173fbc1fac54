// From what cs_set() was given to the flags that it stands for.
#pragma once

#include "scheduler/library/work.h"

typedef struct {
    char *name, *value;
} Setting;

// The arguments borrow from the setting.
bool setting_apply(const Setting *setting, const WorkKind *kind, Arguments *arguments,
                   Error *error);

bool work_takes_flag(const WorkKind *kind, const char *name);

// For cs_describe().
json_t *settings_describe(void);
