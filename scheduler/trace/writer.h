// Writes a trace as the run goes, so that a crash costs at most the record being written.
#pragma once

#include "common/caller.h"

#include <jansson.h>
#include <sys/types.h>

typedef struct {
    int file;
    char *path;
    Caller caller; // it may end a write that has stalled
    bool regular;
    bool unsynced;
    double synced_at;
    bool failed; // already reported; nothing more is written
} Trace;

#define NO_TRACE ((Trace){.file = -1})

// Changes nothing in the file yet. Refuses a file that another run is writing. "-" is standard
// output.
bool trace_open(Trace *self, const char *path, bool resumed, const Caller *caller, Error *error);

// Keeps the first `keep` bytes of a regular file.
bool trace_cut(Trace *self, off_t keep, Error *error);

// In memory, yet readable through `path`.
bool trace_open_unnamed(Trace *self, Error *error);

// These do nothing to a trace that is not open.
bool trace_write(Trace *self, json_t *record, Error *error);
bool trace_sync(Trace *self, Error *error);
bool trace_sync_if_due(Trace *self, Error *error); // about once a second
void trace_close(Trace *self);

static inline bool trace_is_open(const Trace *self) { return self->file >= 0; }
static inline bool trace_can_be_read(const Trace *self) { return self->regular; }
