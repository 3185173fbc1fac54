// From what cs_set() was given to the flags that it stands for.
#pragma once

#include "scheduler/library/work.h"

typedef struct {
    char *name, *value;
} Setting;

// The arguments borrow from the setting.
bool setting_apply(const Setting *setting, const WorkKind *kind, Arguments *arguments,
                   Error *error);
