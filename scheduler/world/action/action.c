// The table of faults.
#include "scheduler/world/action/action.h"

const Action *const ACTIONS[] = {
#define ACTION(name) &(name),
#include "scheduler/world/action/actions.def"
    NULL};
