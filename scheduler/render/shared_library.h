// Libraries that are loaded only when they are needed. Linked in the usual way, Cairo and
// libmicrohttpd with all that they bring would add about 9 ms to every start of the scheduler.
#pragma once

// Fills `pointers`, a struct of function pointers in the order of `names`, which ends with NULL.
// Gives NULL, or what went wrong. The library stays loaded.
const char *shared_library_load(const char *file, const char *const *names, void *pointers);
