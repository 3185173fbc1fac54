// Output files that replace an older one only once they are whole.
#pragma once

#include "common/error.h"

#include <stdio.h>

typedef struct {
    FILE *file;
    char *path, *temporary; // `temporary` is NULL for a device or a pipe
} Output;

// Whether `path` could be written, without touching it.
bool output_check(const char *path, Error *error);

// Refuses an output that is also `input`, which may be NULL.
bool output_check_distinct(const char *path, const char *input, Error *error);

// Makes the folder, and those above it, unless they exist; and checks that it can be written to.
bool output_make_folder(const char *path, Error *error);

// Whether all that was ever written has gone out. If not, errno says why.
bool output_flush(FILE *file);

bool output_open(Output *self, const char *path, Error *error);
bool output_commit(Output *self, Error *error);

// Does nothing after a commit.
void output_abandon(Output *self);
