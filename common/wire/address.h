// HOST:PORT, and the ZeroMQ endpoints that it stands for.
#pragma once

#include "common/error.h"

// Below the ephemeral range, where a retrying socket could connect to itself.
#define DEFAULT_ADDRESS "127.0.0.1:7400"

// Offsets from PORT.
typedef enum { PORT_REPLIES, PORT_CALLS, PORT_CONTROL, PORT_COUNT } PortRole;

typedef struct {
    char host[256]; // a name, or a numeric address without brackets
    unsigned port;
} Address;

typedef struct {
    char text[288];
} AddressText;

// Stands for a Unix socket of each role, in the abstract namespace. Empty for none.
typedef struct {
    char text[48];
} LocalName;

// Takes HOST:PORT or [IPV6]:PORT, with or without "tcp://". Port 0 is for listeners only.
bool address_parse(const char *text, bool listener, Address *address, Error *error);

// Gives the host's numeric address number `attempt`, cycling through them with IPv4 first.
bool address_resolve(const Address *address, size_t attempt, Address *numeric, Error *error);

// These take numeric addresses.
bool address_is_ipv6(const Address *numeric);
bool address_is_loopback(const Address *numeric);
Address address_for_local_peers(const Address *numeric); // loopback, in place of a wildcard
AddressText address_for_people(const Address *numeric);  // this host's name, in place of a wildcard
AddressText address_endpoint(const Address *numeric, PortRole role);

AddressText address_text(const Address *address);
AddressText local_endpoint(const LocalName *name, PortRole role);
