// The program is offered spaces, which are no look. One that is busy leaves them unread. One that
// was waiting for more input answers. One that reads on in silence has not flushed.
#include "robotd/program/silence.h"

#include "common/clock.h"

#include <string.h>

// In seconds. An answer that comes in the first pause, or is not prompt, was only late.
static const double PAUSE = 0.13;
static const double PROMPT = 0.15;
static const double LONGEST_WAIT = 0.65;
enum { LARGEST_BUFFER = 1 << 17 };

static const char BUSY[] = "it is stuck or slow";
static const char WAITING[] =
    "it waits for more input before it takes the line that it has; read one line at a time "
    "(mawk needs -W interactive, and Octave input(\"\", \"s\") in place of fgetl)";
#define SILENT                                                                                     \
    "it went on reading, so it skips this look, reads all its input first, or did not flush its "  \
    "answer"

static void offer_spaces(Streams *streams, size_t count) {
    memset(bytes_reserve(&streams->unsent, count), ' ', count);
    streams->unsent.end += count;
    streams_write(streams, count);
}

// Until it answers or, if asked, until it has read all. Gives the seconds that this took.
static double watch(Streams *streams, double seconds, bool until_read) {
    double began = clock_seconds();
    size_t lines = streams->lines;
    for (bool read = false; !read && streams->lines == lines && !streams->ended &&
                            clock_seconds() - began < seconds;) {
        read = until_read && child_has_read_all(&streams->child);
        streams_exchange(streams, true, 1);
    }
    return clock_seconds() - began;
}

const char *silence_explain(Streams *streams) {
    size_t lines = streams->lines;
    watch(streams, PAUSE, false);
    if (streams->lines > lines || !child_has_read_all(&streams->child)) {
        return BUSY;
    }
    offer_spaces(streams, 1);
    double took = watch(streams, LONGEST_WAIT, true);
    if (streams->lines > lines) {
        return took < PROMPT ? WAITING : BUSY;
    }
    if (!child_has_read_all(&streams->child)) {
        return BUSY;
    }
    offer_spaces(streams, LARGEST_BUFFER);
    watch(streams, LONGEST_WAIT, false);
    if (streams->lines > lines) {
        return WAITING;
    }
    return streams->child.lacks_terminal
               ? SILENT "; this machine has no terminal left for its output (see sysctl "
                        "kernel.pty.max), so any program must flush after each line"
               : SILENT "; flush after each line, which Java's PrintWriter and its like need";
}
