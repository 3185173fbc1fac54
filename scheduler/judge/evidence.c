#include "scheduler/judge/evidence.h"

#include <stdarg.h>
#include <stdio.h>

bool judgement_end(Judgement *self, Cause cause, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->reason, sizeof self->reason, format, arguments);
    va_end(arguments);
    self->cause = cause;
    self->met = self->outline.present = false;
    return true;
}
