// Who is connected, and as which robot. A *peer* is a process that has subscribed; a *seat* is a
// robot number. Robots hold no state, so any peer can take any seat.
#pragma once

#include "scheduler/net/publisher.h"
#include "scheduler/remote/children.h"
#include "scheduler/world/world.h"

typedef struct {
    Name topic, secret;
    bool has_secret;
    bool subscribed;
    bool greeted; // it has answered a roll call since it last subscribed
    bool spare;
    bool dismissed;    // it was refused, or its process was ended: nothing more is heard from it
    uint32_t revision; // how much of a look it said that it reads
    size_t seat;       // or NO_ROBOT
    double called_at;
} Peer;

typedef struct {
    Peer *peer;
    bool overdue;  // past its deadline, so another peer may take it
    bool lost;     // counted as crashed until it is heard from again
    bool troubled; // it has held things up, unplanned, since the last round ended
    bool expected; // a process that we started, or meant to, has yet to join
    ProcessState process;
    size_t restarts;
    uint64_t roll_token;   // for its roll calls
    Label algorithm, host; // of whoever sat here last
} Seat;

typedef struct {
    NetworkOptions options;
    Hub *hub;
    Publisher *publisher;
    Children *children; // NULL with --no-spawn
    zhashx_t *peers;    // by topic
    Seat *seats;
    size_t count;
    const char *model_needs; // what an outdated robot would miss, or NULL
    uint32_t revision;       // the first that has it
    size_t outdated;         // how many were refused for that
    bool started, closing;
    double now; // by a clock that skips any time for which the scheduler itself was stopped
    double last_join;
} Roster;

// What a reply means for its seat.
typedef enum { HEARD_NOTHING, HEARD_RETURN, HEARD_HELLO, HEARD_MOVE, HEARD_FAILURE } Heard;

static inline bool seat_is_ready(const Seat *seat) { return seat->peer && seat->peer->greeted; }

// Takes over `children`, which may be NULL. The roster must not move.
void roster_open(Roster *self, size_t robots, const NetworkOptions *options, const Ports *ports,
                 Children *children);
void roster_close(Roster *self);

// From now on, refuses robots that could not read this setup's looks.
void roster_require(Roster *self, const Setup *setup);

// Vets a reply, and seats a robot that says hello. Sets `*seat` unless it returns HEARD_NOTHING.
Heard roster_hear(Roster *self, const Reply *reply, Decoding decoding, size_t *seat);

void roster_send(Roster *self, Peer *peer, Call call);
void roster_call(Roster *self, Peer *peer);

// Calls the peers that have had no call for a while.
void roster_call_quiet_ones(Roster *self);

void roster_dismiss(Roster *self, size_t seat);

// After this, nobody joins and only a failure is heard.
void roster_say_goodbye(Roster *self);
