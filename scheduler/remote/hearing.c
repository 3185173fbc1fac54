// A peer joins by answering a roll call that was published on its topic. That proves that it can
// hear, which a "ready" on the other socket would not.
#include "scheduler/remote/hearing.h"

#include "scheduler/remote/parents.h"
#include "scheduler/remote/seating.h"

static Heard on_hello(Roster *roster, Peer *peer, const Reply *hello) {
    bool returning = !peer->greeted || peer->seat == NO_ROBOT;
    peer->secret = hello->secret;
    peer->has_secret = true;
    peer->greeted = peer->subscribed;
    if (peer->seat == NO_ROBOT) {
        peer->revision = hello->revision;
        seating_admit(roster, peer, hello);
    }
    if (peer->seat == NO_ROBOT) {
        return HEARD_NOTHING;
    }
    if (roster->seats[peer->seat].lost && peer->greeted) {
        hub_notice(roster->hub, "%s answers again, and is back from the next round",
                   roster_name(roster, peer->seat).text);
        roster->seats[peer->seat].lost = false;
    }
    return returning ? HEARD_RETURN : HEARD_HELLO;
}

static bool same_secret(const Name *a, const Name *b) {
    unsigned difference = 0; // in constant time
    for (size_t i = 0; i < NAME_BYTES; i++) {
        difference |= (unsigned)(a->bytes[i] ^ b->bytes[i]);
    }
    return difference == 0;
}

static Heard hear(Roster *roster, Peer *peer, const Reply *reply, Decoding decoding) {
    if (decoding == MESSAGE_MALFORMED) {
        hub_refuse(roster->hub, REFUSED_MALFORMED, "a malformed message");
    } else if (decoding == MESSAGE_WRONG_VERSION) {
        hub_refuse(roster->hub, REFUSED_VERSION, "a message of another protocol version than %d",
                   PROTOCOL_VERSION);
        if (peer && !peer->has_secret) {
            roster_refuse(roster, peer, "the scheduler speaks protocol version 1");
        }
    } else if (peer && peer->has_secret && !same_secret(&peer->secret, &reply->secret)) {
        hub_refuse(roster->hub, REFUSED_IMPOSTOR, "an answer in another robot's name");
    } else if (decoding == MESSAGE_NOT_FINITE) {
        hub_refuse(roster->hub, REFUSED_NON_FINITE, "a move that is not finite, or beyond %g",
                   MAX_MOVE);
    } else if (reply->kind == REPLY_DONE || (peer && peer->is_parent)) {
        parents_hear(roster, peer, reply);
    } else if (reply->kind == REPLY_HELLO) {
        return peer ? on_hello(roster, peer, reply) : HEARD_NOTHING;
    } else if (peer && peer->seat != NO_ROBOT) {
        return reply->kind == REPLY_MOVE ? HEARD_MOVE : HEARD_FAILURE;
    } else if (reply->kind == REPLY_MOVE) {
        hub_refuse(roster->hub, REFUSED_LATE, "a move from a robot that has no seat in this run");
    } else if (peer) {
        hub_refuse(roster->hub, REFUSED_EXTRA_ROBOT, "a robot that cannot take part: %.*s",
                   (int)reply->reason_size, reply->reason);
        roster_refuse(roster, peer, "it said that it cannot take part");
    }
    return HEARD_NOTHING;
}

Heard hear_reply(Roster *roster, const Reply *reply, Decoding decoding, size_t *seat) {
    Peer *peer = zhashx_lookup(roster->peers, &reply->topic);
    if ((roster->closing && reply->kind != REPLY_FAILURE) || (peer && peer->dismissed)) {
        return HEARD_NOTHING;
    }
    Heard heard = hear(roster, peer, reply, decoding);
    *seat = peer ? peer->seat : NO_ROBOT;
    return heard;
}
