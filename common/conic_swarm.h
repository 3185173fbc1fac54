// Plug-ins, and libconicswarm: runs, sweeps and searches of robot swarms in your own process.
// The library never exits, prints or touches signals. Each thread may have a job of its own.
// Later releases only add functions, names for cs_set(), JSON fields, and fields at a struct's end.
#ifndef CONIC_SWARM_H
#define CONIC_SWARM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// The exit statuses of `scheduler`.
enum { CS_OK, CS_FAILED, CS_BAD_INPUT, CS_BROKEN, CS_UNDECIDED, CS_CANCELLED = 128 };

typedef struct {
    double x, y;
} cs_point;

// All that a robot knows, in its private frame. It lasts until the function returns.
typedef struct {
    size_t size; // of this struct, in the release that made it
    size_t faults;
    size_t count;
    const cs_point *points; // the first is the robot itself, at (0, 0)
    const int32_t *lights;  // NULL, or for each point a colour, or -1 if that is hidden
    size_t colours;
    double visibility; // 0 if unlimited
    double random;     // from 0 up to 1; negative in a search
    double error;      // the deviation of each other point; 0 if they are exact
} cs_look;

// It begins as (0, 0), -1 and NULL: stay, keep the light, and say nothing. It will never grow.
typedef struct {
    cs_point to;
    int32_t light;
    const char *why; // it must last until the thread calls the function again
} cs_move;

// An algorithm. Several threads call it at once. Anything but 0 ends the work as CS_BROKEN.
typedef int cs_decide(void *context, const cs_look *look, cs_move *move);

// A plug-in ends with `CS_PLUGIN(its_function);` and links to nothing. Its context is NULL.
enum { CS_PLUGIN_VERSION = 1 };
typedef struct {
    int version;
    size_t look_size;
    cs_decide *decide;
} cs_plugin;
extern __attribute__((visibility("default"))) const cs_plugin cs_this_plugin;
#define CS_PLUGIN(decide)                                                                          \
    const cs_plugin cs_this_plugin = {CS_PLUGIN_VERSION, sizeof(cs_look), decide}

// An algorithm for which a call is dear. The looks are `looks->size` bytes apart, and lie with all
// that they point to in one block of `bytes` bytes.
typedef int cs_decide_many(void *context, const cs_look *looks, size_t count, size_t bytes,
                           cs_move *moves);

// Anything but `size` may be left out.
typedef struct {
    size_t size; // sizeof(cs_hooks)
    void *context;
    cs_decide *decide; // in place of a built-in algorithm
    // Counts rounds, runs or states, on the caller's thread. `total` is 0 where it is not known.
    void (*progress)(void *context, uint64_t done, uint64_t total);
    void (*warn)(void *context, const char *text); // each text once, and one at a time
    cs_decide_many *decide_many;                   // in place of `decide`
    // These two give JSON that lasts until the thread calls them again, or NULL to fail.
    const char *(*judge)(void *context, const char *state); // as --judge does, on several threads
    const char *(*next_start)(void *context); // as a line of --starts; "" after the last
} cs_hooks;

typedef struct cs_job cs_job;

// `hooks` is copied, and may be NULL. Gives NULL without memory, or for hooks of a later release.
cs_job *cs_new(const cs_hooks *hooks);
void cs_free(cs_job *job);

// `name` is a scenario's key, a flag without its dashes, or "scenario" for a file of keys. `value`
// is JSON, or else text as after the flag; NULL unsets it. The work checks both.
int cs_set(cs_job *job, const char *name, const char *value);

// Each does what the subcommand does, and gives its status. If memory runs out, that is CS_BROKEN,
// and what the call held is not given back.
int cs_run(cs_job *job);
int cs_sweep(cs_job *job);
int cs_search(cs_job *job);

// The result is the scenario of a run, with nothing left to chance or to other files.
int cs_check(cs_job *job);
// The result has the "keys", and the flags of a "run", "sweep" and "search", each with its help.
int cs_describe(cs_job *job);

// Ends this job's work, now and later. Safe in any thread, hook or signal handler.
void cs_cancel(cs_job *job);

// Of the last call, until the next: the JSON that `--json` prints, and what went wrong. Or "".
const char *cs_result(const cs_job *job);
const char *cs_error(const cs_job *job);

const char *cs_version(void);

#ifdef __cplusplus
}
#endif
#endif
