// Which robot a newcomer becomes.
#pragma once

#include "scheduler/remote/roster.h"

// Seats the peer, turns it away, or leaves it to ask again.
void seating_admit(Roster *roster, Peer *peer, const Reply *hello);
