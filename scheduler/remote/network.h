// Robots in processes of their own, over sockets. Each part calls only those after it:
// network, hearing, seating, joining, turns, deadline, supervisor, parents, roster, children,
// spawner.
#pragma once

#include "scheduler/net/ports.h"
#include "scheduler/remote/network_options.h"
#include "scheduler/swarm/swarm.h"

// The hub and ports must outlive the swarm. Starts no process before its gather().
Swarm *network_swarm_new(size_t robots, const NetworkOptions *options, Hub *hub, const Ports *ports,
                         Error *error);

size_t network_joined(const Swarm *swarm);

// Where the process now in that seat, or last in it, said that it runs; NULL if it did not say.
const char *network_host(const Swarm *swarm, size_t robot);

// Whether the run is waiting for this robot: to join, to move or to take a signal.
bool network_awaits(const Swarm *swarm, size_t robot);

// Refuses a signal for a robot that nobody could send it to.
bool network_can_take(const Swarm *swarm, const Step *step, Error *error);

// 0 for a robot that this scheduler did not start, or that is not alive.
pid_t network_process(const Swarm *swarm, size_t robot);
