// Who is connected, and as which robot. A *peer* is a process that has subscribed; a *seat* is a
// robot number. Robots hold no state, so any peer can take any seat.
#pragma once

#include "scheduler/net/publisher.h"
#include "scheduler/remote/children.h"
#include "scheduler/world/world.h"

typedef struct Peer {
    Name topic, secret;
    bool has_secret;
    bool subscribed;
    bool greeted; // it has answered a roll call since it last subscribed
    bool spare;
    bool dismissed;    // it was refused, or its process was ended: nothing more is heard from it
    uint32_t revision; // how much of a look it said that it reads
    size_t seat;       // or NO_ROBOT
    double called_at;
    struct Peer *parent; // the robotd that can signal it, or NULL

    // A parent is a peer too. It takes no seat, is called with orders, and is never forgotten.
    // It is `greeted` once it has confirmed the latest.
    bool is_parent;
    bool wanted;   // its robots are to summon it
    bool has_news; // its orders have changed since they were sent
    uint64_t token;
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

    // These are for robots that we did not start.
    const Group *group; // or NULL
    bool signalled;     // the script may signal it
    Peer *parent;       // of whoever sat here last, or NULL
    uint32_t child, life;
    bool unconfirmed; // its parent has yet to say that it is as `process` has it
    bool unheeded;    // that took too long, so it is lost in this round
} Seat;

typedef struct {
    NetworkOptions options;
    Hub *hub;
    Publisher *publisher;
    Children *children; // NULL with --no-spawn
    zhashx_t *peers;    // by topic
    Seat *seats;
    size_t count;
    const char *model_needs;  // what an outdated robot would miss, or NULL
    uint32_t revision;        // the first that has it
    size_t outdated;          // how many were refused for that
    bool outdated_orphan;     // whether one of them had no parent either
    const char *first_signal; // the script's first action that needs a parent, or NULL
    bool started, closing;
    bool pinned; // a group's seats are for its robots alone
    double now;  // by a clock that skips any time for which the scheduler itself was stopped
    double last_join, ordered_at;
} Roster;

static inline bool seat_is_ready(const Seat *seat) { return seat->peer && seat->peer->greeted; }

// Takes over `children`, which may be NULL. The roster must not move.
void roster_open(Roster *self, size_t robots, const NetworkOptions *options, const Ports *ports,
                 Children *children);
void roster_close(Roster *self);

// From now on, refuses robots that could not read this setup's looks, and knows its groups.
void roster_require(Roster *self, const Setup *setup);

// The parent with this topic, which need not have connected. NULL if the topic is a robot's.
Peer *roster_parent(Roster *self, const Name *topic);

// The longest that a peer goes without a call before it takes the connection for dead.
double roster_patience(const Roster *self);

void roster_send(Roster *self, Peer *peer, Call call);
void roster_call(Roster *self, Peer *peer);

// Calls the peers that have had no call for a while.
void roster_call_quiet_ones(Roster *self);

void roster_refuse(Roster *self, Peer *peer, const char *reason);
void roster_vacate(Roster *self, size_t seat, bool dismissed);

// "robot 3", or for those that we did not start, "robots 1 and 6 of group west on lab-2".
typedef struct {
    char text[400];
} SeatNames;

SeatNames roster_names(const Roster *self, const size_t *seats, size_t count);

static inline SeatNames roster_name(const Roster *self, size_t seat) {
    return roster_names(self, &seat, 1);
}

// After this, nobody joins and only a failure is heard.
void roster_say_goodbye(Roster *self);
