// What the libFuzzer targets share.
#pragma once

#include <stddef.h>
#include <stdint.h>

// Larger swarms and longer runs reach no new code, and would only slow the search.
enum { FUZZ_ROBOTS = 24, FUZZ_ROUNDS = 6 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size); // NOLINT: libFuzzer's name
