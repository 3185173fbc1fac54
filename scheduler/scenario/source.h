// Where a scenario comes from: a file or a text, and values that override its keys.
#pragma once

#include "scheduler/scenario/decode.h"

typedef struct {
    const char *key;
    const char *value;  // as it is written after a flag
    Node *tree;         // in place of that, a list or map that outlives the document
    const char *origin; // for messages, such as the flag
} Override;

typedef struct {
    const char *path,
        *text; // either may be NULL; with both, the text is read as if it were that file
    const Override *overrides;
    size_t override_count;
    DecodeOptions options;
} ScenarioSource;

// The last for this key, or NULL.
const Override *source_override(const ScenarioSource *source, const char *key);

// The document borrows from the source. Free it even after a failure.
bool source_document(const ScenarioSource *source, Document *document, Notes *notes, Error *error);

// Reads and checks. Free the scenario even after a failure.
bool source_load(const ScenarioSource *source, Scenario *scenario, Notes *notes, Error *error);
