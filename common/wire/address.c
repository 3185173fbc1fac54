// ZeroMQ wraps large ports round and cannot bind a name, so both are dealt with here first.
#include "common/wire/address.h"

#include "common/number.h"

#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { HIGHEST_PORT = 65536 - PORT_COUNT, MOST_ADDRESSES = 16 };

bool address_parse(const char *text, bool listener, Address *address, Error *error) {
    const char *host = strncmp(text, "tcp://", 6) == 0 ? text + 6 : text;
    const char *colon = strrchr(host, ':');
    size_t length = colon ? (size_t)(colon - host) : 0;
    if (length > 2 && host[0] == '[' && host[length - 1] == ']') {
        host++;
        length -= 2;
    } else if (length == 0 || strcspn(host, ":[]") < length) {
        return bad_input(error, "'%s' is not HOST:PORT or [IPV6]:PORT", text);
    }
    if (length >= sizeof address->host) {
        return bad_input(error, "the host name is too long");
    }
    uint64_t port = 0;
    if (!parse_whole(colon + 1, !listener, HIGHEST_PORT, &port)) {
        return bad_input(error, "the port in '%s' must be from %d to %d", text, !listener,
                         HIGHEST_PORT);
    }
    *address = (Address){.port = (unsigned)port};
    memcpy(address->host, host, length);
    if (listener && strcmp(address->host, "*") == 0) {
        snprintf(address->host, sizeof address->host, "0.0.0.0");
    }
    return true;
}

bool address_resolve(const Address *address, size_t attempt, Address *numeric, Error *error) {
    struct addrinfo *list = NULL;
    int failure =
        getaddrinfo(address->host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &list);
    if (failure) {
        return broken(error, "cannot resolve '%s': %s", address->host, gai_strerror(failure));
    }
    const struct addrinfo *ordered[MOST_ADDRESSES];
    size_t count = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (const struct addrinfo *at = list; at && count < MOST_ADDRESSES; at = at->ai_next) {
            if (at->ai_family == (pass == 0 ? AF_INET : AF_INET6)) {
                ordered[count++] = at;
            }
        }
    }
    Address found = {.port = address->port};
    bool usable = count > 0 && getnameinfo(ordered[attempt % count]->ai_addr,
                                           ordered[attempt % count]->ai_addrlen, found.host,
                                           sizeof found.host, NULL, 0, NI_NUMERICHOST) == 0;
    freeaddrinfo(list);
    if (!usable) {
        return broken(error, "'%s' has no IP address", address->host);
    }
    *numeric = found;
    return true;
}

bool address_is_ipv6(const Address *numeric) { return strchr(numeric->host, ':') != NULL; }

bool address_is_loopback(const Address *numeric) {
    return strncmp(numeric->host, "127.", 4) == 0 || strcmp(numeric->host, "::1") == 0;
}

Address address_for_local_peers(const Address *numeric) {
    if (strcmp(numeric->host, "0.0.0.0") == 0) {
        return (Address){"127.0.0.1", numeric->port};
    }
    return strcmp(numeric->host, "::") == 0 ? (Address){"::1", numeric->port} : *numeric;
}

static AddressText with_prefix(const char *prefix, const Address *address, unsigned port) {
    AddressText result;
    bool brackets = address_is_ipv6(address);
    snprintf(result.text, sizeof result.text, "%s%s%s%s:%u", prefix, brackets ? "[" : "",
             address->host, brackets ? "]" : "", port);
    return result;
}

AddressText address_text(const Address *address) { return with_prefix("", address, address->port); }

AddressText address_for_people(const Address *numeric) {
    Address named = {.port = numeric->port};
    bool is_wildcard = strcmp(address_for_local_peers(numeric).host, numeric->host) != 0;
    return address_text(
        is_wildcard && gethostname(named.host, sizeof named.host - 1) == 0 ? &named : numeric);
}

AddressText address_endpoint(const Address *numeric, PortRole role) {
    return with_prefix("tcp://", numeric, numeric->port + role);
}

AddressText local_endpoint(const LocalName *name, PortRole role) {
    AddressText result;
    snprintf(result.text, sizeof result.text, "ipc://@%s-%d", name->text, role);
    return result;
}
