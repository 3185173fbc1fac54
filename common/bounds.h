// The limits on input. docs/guarantees.md lists them for users.
#pragma once

enum {
    MAX_ROBOTS = 200000,
    MAX_FILE_BYTES = 32 << 20,       // a scenario or a file of positions
    MAX_TRACE_LINE_BYTES = 64 << 20, // a trace may be any length
    MAX_NESTING = 16,
    MAX_VALUES = 2000000, // in one document, with aliases expanded
    MAX_ALIASES = 10000,
    MAX_SCRIPT_STEPS = 10000,
    MAX_THREADS = 1024,
    MAX_ROUNDS = 1000000000,
    MAX_CALL_BYTES = 4 << 20, // holds a look at MAX_ROBOTS
    MAX_REPLY_BYTES = 4096,
    MAX_COMMAND_BYTES = 64 << 10
};

// Squares and products of coordinates must stay within the doubles.
#define MAX_COORDINATE 1e100
#define MIN_EXTENT 1e-100
#define MAX_MOVE 1e120 // in a private frame
