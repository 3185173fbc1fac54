# A scheduler and one container for each robot. docs/deployment.md explains it.
#
#   docker-compose -f deploy/compose.yaml up --exit-code-from scheduler
#
# That flag ends the run when any container ends, so set-up cannot be a service of its own.

x-confined: &confined
  image: ${CONIC_IMAGE:-conic-swarm}${CONIC_SUFFIX:-}
  pull_policy: never
  user: ${CONIC_USER:-1000:1000}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-in-swarm: &in-swarm
  <<: *confined
  networks: [swarm]

x-robot: &robot
  <<: *in-swarm
  depends_on: [image]
  volumes:
    - robot-key:/keys/robot:ro

x-joining: &joining
  ROBOTD_CONNECT: scheduler:7400
  ROBOTD_KEY: /keys/robot/robot.key
  ROBOTD_TIMEOUT: ${ROBOTD_TIMEOUT:-30}
  CONIC_LIFELINE: &lifeline /keys/robot/lifeline

services:
  # Builds, and starts nothing. Its name is fixed, so that no build can replace an image of yours.
  image:
    <<: *confined
    image: conic-swarm${CONIC_SUFFIX:-}
    build:
      context: ..
      dockerfile: deploy/Dockerfile
      args:
        BASE: ${CONIC_BASE:-debian:bookworm-slim}
    network_mode: none
    deploy: {replicas: 0}

  scheduler:
    <<: *in-swarm
    depends_on: [image]
    hostname: scheduler
    entrypoint: [start-scheduler]
    command: --trace /out/trace.jsonl ${CONIC_ARGS:-}
    environment:
      CONIC_LIFELINE: *lifeline
      ROBOTS: ${ROBOTS:-}
      OWN_ROBOTS: ${OWN_ROBOTS:-0}
      OWN_IMAGE: ${OWN_IMAGE:-}
    working_dir: /here
    tmpfs: ["/tmp:mode=1777"]
    volumes:
      - scheduler-key:/keys/scheduler
      - robot-key:/keys/robot
      - control-key:/keys/control
      - out:/out
      - {type: bind, source: "${CONIC_HERE:-..}", target: /here, read_only: true}

  robot:
    <<: *robot
    deploy: {replicas: "${ROBOTS:-11}"}
    entrypoint: [/robot/start]
    environment:
      <<: *joining
      ROBOTD_ALGORITHM: ${ROBOTD_ALGORITHM:-}

  # Your program in your image. Without a program it must not quietly run a built-in algorithm.
  own:
    <<: *robot
    image: ${OWN_IMAGE:-conic-swarm}${CONIC_SUFFIX:-}
    deploy: {replicas: "${OWN_ROBOTS:-0}"}
    entrypoint:
      - /bin/sh
      - -c
      - 'exec /robot/start --program "$${ROBOTD_PROGRAM:?must be set in OWN_IMAGE}"'
    environment:
      <<: *joining
      ROBOTD_GROUP: own
    tmpfs: ["/tmp:mode=1777"]

  ctl:
    <<: *in-swarm
    profiles: [tools]
    entrypoint: [scheduler, ctl, --connect, "scheduler:7400", --key, /keys/control/control.key]
    command: [status]
    volumes:
      - control-key:/keys/control:ro

  # The page checks the port that a browser names, so it is the same inside and out.
  view:
    <<: *confined
    profiles: [tools]
    networks: [page]
    ports: ["127.0.0.1:${CONIC_VIEW_PORT:-7480}:${CONIC_VIEW_PORT:-7480}"]
    entrypoint: [start-view]
    environment:
      CONIC_VIEW_PORT: ${CONIC_VIEW_PORT:-7480}
    volumes:
      - control-key:/keys/control:ro

  # Prints the last trace, or another file that the scheduler wrote to /out.
  trace:
    <<: *confined
    profiles: [tools]
    network_mode: none
    entrypoint: [print-output]
    command: [trace.jsonl]
    volumes:
      - out:/out:ro

networks:
  swarm:
    internal: true
  # An internal network can publish no port. This one gives its containers no address translation.
  page:
    driver_opts: {com.docker.network.bridge.enable_ip_masquerade: "false"}

volumes:
  scheduler-key:
  robot-key:
  control-key:
  out:
