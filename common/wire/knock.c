#include "common/wire/knock.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool ports_are_ephemeral(unsigned first) {
    char range[32] = "32768 65535";
    FILE *file = fopen("/proc/sys/net/ipv4/ip_local_port_range", "re");
    if (file) {
        range[fread(range, 1, sizeof range - 1, file)] = '\0';
        fclose(file);
    }
    char *rest = NULL;
    unsigned long low = strtoul(range, &rest, 10);
    return first + PORT_COUNT > low && first <= strtoul(rest, NULL, 10);
}

Knock knock(const Address *numeric, PortRole role) {
    struct addrinfo *host = NULL;
    struct addrinfo hints = {.ai_flags = AI_NUMERICHOST, .ai_socktype = SOCK_STREAM};
    if (!ports_are_ephemeral(numeric->port) || getaddrinfo(numeric->host, "0", &hints, &host)) {
        return KNOCK_NEEDLESS;
    }
    int probe = socket(host->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    setsockopt(probe, SOL_SOCKET, SO_SNDTIMEO, &(struct timeval){0, 100000},
               sizeof(struct timeval));
    // Binding shows whether the host is this one, and which port the knock would come from.
    Knock result = KNOCK_NEEDLESS;
    if (bind(probe, host->ai_addr, host->ai_addrlen) == 0 &&
        getsockname(probe, host->ai_addr, &host->ai_addrlen) == 0) {
        in_port_t *port = &((struct sockaddr_in *)host->ai_addr)->sin_port; // likewise in IPv6
        in_port_t own = *port;
        *port = htons((in_port_t)(numeric->port + role));
        bool listening = own != *port && (connect(probe, host->ai_addr, host->ai_addrlen) == 0 ||
                                          errno == EINPROGRESS);
        result = listening ? KNOCK_ANSWERED : KNOCK_UNANSWERED;
    }
    close(probe);
    freeaddrinfo(host);
    return result;
}
