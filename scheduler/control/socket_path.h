// Where a scheduler without keys can be reached: a Unix socket that only its owner may open.
#pragma once

#include "common/error.h"

// A new path in the user's private folder of sockets, which is made if need be. The caller frees
// it.
char *socket_path_new(Error *error);

// The one scheduler that is running there. The caller frees it.
char *socket_path_find(Error *error);

bool socket_path_is_live(const char *path);

// Whether a socket may be bound there. ZeroMQ would delete whatever it found.
bool control_check_path(const char *path, Error *error);
