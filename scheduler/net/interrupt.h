// Requests to end the run early: a signal, or `scheduler ctl stop`.
#pragma once

#include "common/caller.h"

// Catches SIGINT, SIGTERM and SIGHUP, and lets SIGCHLD cut a wait short.
void interrupt_install(void);

void interrupt_request_stop(void);

// False once there is a request; the error's status is then the one to exit with.
bool interrupt_check(Error *error);

// For the engine: it heeds those requests, and logs the first warning.
extern const Caller TERMINAL_CALLER;

// Whether a child has changed state since the last call.
bool interrupt_take_child_event(void);
