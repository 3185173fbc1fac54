// Who started whom, from /proc. A process group is not enough: wrappers such as timeout(1) and
// setsid(1) leave it.
#pragma once

#include <stddef.h>
#include <sys/types.h>

// 0 if there is no such process.
pid_t process_parent(pid_t process);

// Signals all below `root`, but not `root`. Returns how many it reached.
size_t process_signal_descendants(pid_t root, int signal);
