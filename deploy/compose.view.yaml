# Has the scheduler show its run, as `scheduler run --view` does, on a port of the host's loopback.
services:
  scheduler:
    networks: [swarm, page]
    ports: ["127.0.0.1:${CONIC_VIEW_PORT:-7480}:${CONIC_VIEW_PORT:-7480}"]
    environment:
      CONIC_VIEW_PORT: ${CONIC_VIEW_PORT:-7480}
