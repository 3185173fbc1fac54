#include "scheduler/net/ports.h"

#include "common/wire/message.h"
#include "common/wire/socket.h"

#include <sys/resource.h>
#include <sys/un.h>

enum {
    // For each peer. Small, because a frozen robot would cost this many looks.
    ROBOT_QUEUE = 8,
    CONTROL_QUEUE = 256,
    // Well above the limit on a reply, so that one that is too long can be counted.
    LARGEST_FRAME = 16 * MAX_REPLY_BYTES,
    MOST_TRIES = 500,
    SPARE_FILES = 64
};

zsock_t *ports_new_socket(Hub *hub, PortRole role) {
    static const int TYPES[] = {ZMQ_PULL, ZMQ_XPUB, ZMQ_ROUTER};
    bool control = role == PORT_CONTROL;
    zsock_t *socket = hub_socket(hub, TYPES[role], control ? ROLE_CONTROL : ROLE_ROBOT,
                                 control ? MAX_COMMAND_BYTES : LARGEST_FRAME);
    zsock_set_sndhwm(socket, control ? CONTROL_QUEUE : ROBOT_QUEUE);
    zsock_set_rcvhwm(socket, control ? CONTROL_QUEUE : ROBOT_QUEUE);
    zsock_set_sndtimeo(socket, 0);
    zsock_set_rcvtimeo(socket, 0);
    if (role == PORT_CALLS) {
        socket_set(zsock_resolve(socket), ZMQ_XPUB_MANUAL, 1); // see publisher.c
    } else if (control) {
        zsock_set_router_mandatory(socket, 1);
    }
    return socket;
}

static unsigned bound_port(zsock_t *socket) {
    char endpoint[sizeof(AddressText)] = ":";
    size_t size = sizeof endpoint;
    zmq_getsockopt(zsock_resolve(socket), ZMQ_LAST_ENDPOINT, endpoint, &size);
    const char *colon = strrchr(endpoint, ':');
    return colon ? (unsigned)strtoul(colon + 1, NULL, 10) : 0;
}

// Returns 0, or errno.
static int try_bind(Hub *hub, PortRole roles, Ports *ports, Error *error) {
    for (PortRole role = PORT_REPLIES; role < roles; role++) {
        zsock_t *socket = ports->sockets[role] = ports_new_socket(hub, role);
        zsock_set_ipv6(socket, address_is_ipv6(&ports->address));
        AddressText endpoint = address_endpoint(&ports->address, role);
        if (zmq_bind(zsock_resolve(socket), endpoint.text) != 0) {
            int cause = errno;
            error_format(error, STATUS_BROKEN, "cannot listen on %s: %s", endpoint.text + 6,
                         zmq_strerror(cause));
            ports_close(ports);
            return cause;
        }
        if (role == PORT_REPLIES) {
            ports->address.port = bound_port(socket);
        }
    }
    return 0;
}

bool ports_bind(Hub *hub, const Address *address, bool with_control, Ports *ports, Error *error) {
    int cause = EADDRINUSE;
    for (int tries = address->port ? 1 : MOST_TRIES; tries > 0 && cause == EADDRINUSE; tries--) {
        *ports = (Ports){.hub = hub, .address = *address};
        cause = try_bind(hub, with_control ? PORT_COUNT : PORT_CONTROL, ports, error);
    }
    return cause == 0;
}

void ports_close(Ports *ports) {
    for (PortRole role = PORT_REPLIES; role < PORT_COUNT; role++) {
        hub_close(ports->hub, &ports->sockets[role]);
    }
}

static rlim_t files_needed(size_t robots) { return 2 * robots + SPARE_FILES; }

LocalName ports_bind_local(const Ports *ports, size_t robots) {
    // Out of descriptors, libzmq waits on TCP but aborts on a Unix socket.
    struct rlimit limit;
    bool bound =
        getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur >= 2 * files_needed(robots);
    unsigned long long unique = 0;
    random_bytes(&unique, sizeof unique);
    LocalName name;
    snprintf(name.text, sizeof name.text, "conic-swarm-%016llx", unique);
    for (PortRole role = PORT_REPLIES; bound && role < PORT_CONTROL; role++) {
        bound =
            zmq_bind(zsock_resolve(ports->sockets[role]), local_endpoint(&name, role).text) == 0;
    }
    return bound ? name : (LocalName){""};
}

void ports_hang_up(const Ports *ports, PortRole role, int descriptor) {
    union {
        struct sockaddr any;
        struct sockaddr_in inet; // IPv6 has its port in the same place
        struct sockaddr_un local;
    } own = {0};
    socklen_t size = sizeof own;
    if (getsockname(descriptor, &own.any, &size) != 0) {
        return;
    }
    if (own.any.sa_family == AF_UNIX
            ? !own.local.sun_path[0] && ((char *)&own)[size - 1] == (char)('0' + role)
            : ntohs(own.inet.sin_port) == ports->address.port + role) {
        shutdown(descriptor, SHUT_RDWR);
    }
}

bool ports_make_room(size_t robots, Error *error) {
    struct rlimit limit;
    rlim_t needed = files_needed(robots);
    getrlimit(RLIMIT_NOFILE, &limit);
    if (limit.rlim_max < needed) {
        return broken(error,
                      "%zu robots need %ju open files, but the hard limit is %ju; raise it "
                      "(`ulimit -Hn`), or use --in-process",
                      robots, (uintmax_t)needed, (uintmax_t)limit.rlim_max);
    }
    // Robots that reconnect hold their old connections for a while too.
    rlim_t wanted = 2 * needed + 1024 < limit.rlim_max ? 2 * needed + 1024 : limit.rlim_max;
    limit.rlim_cur = limit.rlim_cur > wanted ? limit.rlim_cur : wanted;
    return setrlimit(RLIMIT_NOFILE, &limit) == 0 ||
           broken(error, "cannot raise the limit on open files: %s", strerror(errno));
}
