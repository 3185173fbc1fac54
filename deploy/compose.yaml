# A scheduler and its robots. deploy/compose.sh drives this file; docs/deployment.md explains it.

x-confined: &confined
  image: ${CONIC_IMAGE:-conic-swarm}
  user: ${CONIC_USER:-1000:1000}
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  networks: [swarm]

services:
  keys:
    <<: *confined
    build:
      context: ..
      dockerfile: deploy/Dockerfile
      args:
        BASE: ${CONIC_BASE:-debian:bookworm-slim}
    entrypoint: [first-keys]
    tmpfs: ["/tmp:mode=1777"]
    volumes:
      - scheduler-key:/keys/scheduler
      - robot-key:/keys/robot
      - control-key:/keys/control

  scheduler:
    <<: *confined
    entrypoint: [scheduler, run, --no-spawn, --listen, "0.0.0.0:7400", --key, /keys/scheduler/scheduler.key]
    command: [--trace, out/trace.jsonl]
    working_dir: /here
    volumes:
      - scheduler-key:/keys/scheduler:ro
      - {type: bind, source: "${CONIC_HERE:-..}", target: /here, read_only: true}
      - {type: bind, source: "${CONIC_HERE:-..}/out", target: /here/out}

  robot:
    <<: *confined
    entrypoint: [robotd]
    environment:
      ROBOTD_CONNECT: scheduler:7400
      ROBOTD_KEY: /keys/robot/robot.key
      ROBOTD_ALGORITHM: ${ROBOTD_ALGORITHM:-conic}
    volumes:
      - robot-key:/keys/robot:ro

  ctl:
    <<: *confined
    profiles: [tools]
    entrypoint: [scheduler, ctl, --connect, "scheduler:7400", --key, /keys/control/control.key]
    command: [status]
    volumes:
      - control-key:/keys/control:ro

networks:
  swarm:
    internal: true

volumes:
  scheduler-key:
  robot-key:
  control-key:
