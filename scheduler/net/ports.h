// The run's sockets, bound to neighbouring ports.
#pragma once

#include "common/wire/address.h"
#include "scheduler/net/hub.h"

typedef struct {
    Hub *hub;
    Address address;              // numeric, with the port that was bound
    zsock_t *sockets[PORT_COUNT]; // the control socket only if asked for
} Ports;

// `address` is numeric. With port 0 the kernel chooses, so that runs never meet.
bool ports_bind(Hub *hub, const Address *address, bool with_control, Ports *ports, Error *error);
void ports_close(Ports *ports);

// Binds the robots' sockets to Unix sockets as well, which cost less. The name is empty if not.
LocalName ports_bind_local(const Ports *ports, size_t robots);

// Ends a connection, if that descriptor is still one that the role's socket accepted.
void ports_hang_up(const Ports *ports, PortRole role, int descriptor);

// Unbound, and set up for its role.
zsock_t *ports_new_socket(Hub *hub, PortRole role);

// Raises the limit on open files to what `robots` need, or says what to raise.
bool ports_make_room(size_t robots, Error *error);
