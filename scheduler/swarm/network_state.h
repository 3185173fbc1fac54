// What the parts of the networked swarm share. A *peer* is a process that has subscribed; a *seat*
// is a robot number. Robots hold no state, so any peer can take any seat.
#pragma once

#include "common/wire/message.h"
#include "scheduler/swarm/network.h"

typedef struct {
    Name topic, secret;
    bool has_secret;
    bool subscribed;
    bool greeted; // it has answered a roll call since it last subscribed
    bool spare;
    bool dismissed; // it was refused, or its process was ended: nothing more is heard from it
    size_t seat;    // or NO_ROBOT
    double called_at;
} Peer;

typedef enum { TURN_DONE, TURN_UNSENT, TURN_ASKED, TURN_HELD } TurnState;

// One seat's part in the current round.
typedef struct {
    TurnState state;
    uint64_t token, last_token;
    double asked_at;
    double due;     // when to send a delayed or repeated look, or to release a delayed move
    double gap;     // until the repeat after that
    size_t excused; // second answers that our own repeats may bring
    Point held_move;
} Turn;

typedef struct {
    Peer *peer;
    Label algorithm, host; // of whoever sat here last
    bool overdue;          // past its deadline, so another peer may take it
    bool lost;             // counted as crashed until it is heard from again
    bool troubled;         // it has held things up, unplanned, since the last round ended
    bool expected;         // a process that we started, or meant to, has yet to join
    ProcessState process;
    size_t restarts;
    Turn turn;
} Seat;

typedef struct {
    Swarm swarm;
    NetworkOptions options;
    Hub *hub;
    void *replies, *calls;
    Address address;
    Children *children; // NULL with --no-spawn
    zhashx_t *peers;    // by topic
    Seat *seats;
    size_t count;
    bool started, closing;

    // A clock that skips any time for which the scheduler itself was stopped.
    double now, last_reading;
    double next_tick, last_join;
    double quiet_limit; // a peer gets a roll call after this long without any

    World *world; // during a round
    size_t open_turns, in_flight, answers;
    LookSpace look;
    uint64_t *tokens;
} Network;

static inline bool seat_is_ready(const Seat *seat) { return seat->peer && seat->peer->greeted; }

// network.c
void network_publish(Network *self, Peer *peer, Call call);
// Waits a moment, and sees to whatever has happened. `ticked` says whether deadlines are due a
// look.
bool network_wait(Network *self, bool *ticked, Error *error);

// roster.c: who is here, and in which seat.
zhashx_t *roster_new(void);
void roster_on_subscriptions(void *network);
void roster_on_hello(Network *self, Peer *peer, const Reply *hello);
void roster_refuse(Network *self, Peer *peer, const char *reason);
void roster_dismiss(Network *self, size_t seat);
void roster_call_roll(Network *self);

// muster.c: having a process in every seat.
bool muster_gather(Swarm *swarm, const World *world, Error *error);
bool muster_for_round(Network *self, const World *world, Error *error);
bool muster_reap(Network *self, Error *error);
bool muster_replace(Network *self, size_t seat, Error *error);

// exchange.c: one round's looks and moves.
bool exchange_collect(Swarm *swarm, World *world, Error *error);
void exchange_on_move(Network *self, const Peer *peer, const Reply *move);
void exchange_on_return(Network *self, size_t seat);
