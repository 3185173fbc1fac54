// The floor: bare libzmq, with n processes started by exec, the same bytes, as many I/O threads as
// the scheduler has, and no computing.
//
//   bench_wire tcp|unix N ROUNDS    prints start_s and round_ms, as `scheduler run --json` does
#include "common/clock.h"
#include "scheduler/net/io_threads.h"

#include <signal.h>
#include <spawn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zmq.h>

// The sizes of a real look and move.
enum { TOPIC = 16, LOOK_HEADER = 40, POINT = 16, MOVE = 67, ENDPOINT = 64, DEADLINE_MS = 300000 };

static void require(int success) {
    if (!success) {
        perror("bench_wire");
        exit(EXIT_FAILURE);
    }
}

static void *open_socket(void *context, int type) {
    void *socket = zmq_socket(context, type);
    zmq_setsockopt(socket, ZMQ_RCVTIMEO, &(int){DEADLINE_MS}, sizeof(int));
    zmq_setsockopt(socket, ZMQ_BACKLOG, &(int){8192}, sizeof(int));
    return socket;
}

static int echo(char **arguments) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    void *context = zmq_ctx_new();
    void *looks = open_socket(context, ZMQ_SUB);
    void *moves = open_socket(context, ZMQ_PUSH);
    zmq_setsockopt(looks, ZMQ_SUBSCRIBE, arguments[0], TOPIC);
    require(zmq_connect(moves, arguments[1]) == 0 && zmq_connect(looks, arguments[2]) == 0);
    char move[MOVE] = {0};
    zmq_msg_t look;
    zmq_msg_init(&look);
    do {
        zmq_send(moves, move, sizeof move, 0); // the first says that it is connected
    } while (zmq_msg_recv(&look, looks, 0) >= 0);
    return EXIT_FAILURE;
}

static void *listen_on(void *context, int type, bool tcp, char *endpoint) {
    void *socket = open_socket(context, type);
    snprintf(endpoint, ENDPOINT, "ipc://@bench-wire-%d-%d", getpid(), type);
    require(zmq_bind(socket, tcp ? "tcp://127.0.0.1:0" : endpoint) == 0);
    zmq_getsockopt(socket, ZMQ_LAST_ENDPOINT, endpoint, &(size_t){ENDPOINT});
    return socket;
}

static void await(void *socket, unsigned count) {
    char message[MOVE];
    for (unsigned i = 0; i < count; i++) {
        require(zmq_recv(socket, message, sizeof message, 0) >= 0);
    }
}

static void publish(void *looks, unsigned robots, char *look) {
    for (unsigned i = 0; i < robots; i++) {
        snprintf(look, TOPIC + 1, "%016x", i);
        require(zmq_send(looks, look, LOOK_HEADER + (size_t)POINT * robots, 0) >= 0);
    }
}

static int measure(char *program, bool tcp, unsigned robots, unsigned rounds) {
    struct rlimit files;
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    char endpoints[2][ENDPOINT];
    void *context = zmq_ctx_new();
    require(zmq_ctx_set(context, ZMQ_IO_THREADS, (int)io_threads()) == 0);
    void *moves = listen_on(context, ZMQ_PULL, tcp, endpoints[0]);
    void *looks = listen_on(context, ZMQ_XPUB, tcp, endpoints[1]);
    pid_t *pids = calloc(robots, sizeof *pids);
    char *look = calloc(LOOK_HEADER + (size_t)POINT * robots, 1);
    require(pids && look);

    double began = clock_seconds();
    for (unsigned i = 0; i < robots; i++) {
        snprintf(look, TOPIC + 1, "%016x", i);
        char *arguments[] = {program, "echo", look, endpoints[0], endpoints[1], NULL};
        require(posix_spawn(&pids[i], "/proc/self/exe", NULL, NULL, arguments, environ) == 0);
    }
    await(looks, robots);
    await(moves, robots);
    printf("{\"start_s\":%f,\"round_ms\":[", clock_seconds() - began);
    for (unsigned round = 0; round < rounds; round++) {
        began = clock_seconds();
        publish(looks, robots, look);
        await(moves, robots);
        printf("%s%f", round ? "," : "", 1e3 * (clock_seconds() - began));
    }
    puts("]}");
    for (unsigned i = 0; i < robots; i++) {
        kill(pids[i], SIGKILL);
    }
    while (wait(NULL) > 0) {
    }
    free(pids);
    free(look);
    return EXIT_SUCCESS;
}

int main(int argc, char **argv) {
    if (argc == 5 && strcmp(argv[1], "echo") == 0) {
        return echo(argv + 2);
    }
    if (argc != 4 || (strcmp(argv[1], "tcp") != 0 && strcmp(argv[1], "unix") != 0)) {
        fputs("usage: bench_wire tcp|unix N ROUNDS\n", stderr);
        return 2;
    }
    return measure(argv[0], strcmp(argv[1], "tcp") == 0, (unsigned)strtoul(argv[2], NULL, 10),
                   (unsigned)strtoul(argv[3], NULL, 10));
}
