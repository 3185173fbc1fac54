// A search as its flags ask for it.
#pragma once

#include "scheduler/job/arguments.h"
#include "scheduler/output/output.h"
#include "scheduler/search/search.h"
#include "scheduler/search/survey.h"

extern const Flag SEARCH_FLAGS[];

typedef struct {
    Search search; // a front may add `on_progress`
    Document document;
    Starts starts;
    StartBase base;
    Survey survey; // if there are many starts
    Output list;   // of those that do not hold
    Finding finding;
    bool searched;     // to a verdict, though saving its example may have failed
    const char *saved; // where the example is, or NULL
} SearchJob;

// The job must not be moved afterwards. Free it even after a failure.
bool search_job_prepare(SearchJob *self, const Arguments *arguments, Error *error);
void search_job_free(SearchJob *self);

// Searches, and saves the example. The finding is there to report even after a failure.
bool search_job_run(SearchJob *self, const Arguments *arguments, Error *error);

// After a run, with its error. NULL if bad input left no verdict.
json_t *search_job_summary(const SearchJob *self, const Error *error);

Status search_job_status(const SearchJob *self);
