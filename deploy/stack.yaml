# The same swarm as a Docker Swarm stack, for many hosts. docs/deployment.md has the commands.
version: "3.8"

x-confined: &confined
  image: ${CONIC_IMAGE:-conic-swarm}${CONIC_SUFFIX:-}
  read_only: true
  cap_drop: [ALL]
  networks: [swarm]

services:
  scheduler:
    <<: *confined
    command: scheduler run --no-spawn --listen 0.0.0.0:7400 --key /run/secrets/scheduler
      --robots ${ROBOTS:-11} --faults ${FAULTS:-5} --seed ${SEED:-1} --trace -
    secrets: [scheduler]
    deploy:
      endpoint_mode: dnsrr
      restart_policy: {condition: none}

  robot:
    <<: *confined
    command: robotd --connect scheduler:7400 --key /run/secrets/robot
    secrets: [robot]
    deploy:
      endpoint_mode: dnsrr
      replicas: ${ROBOTS:-11}
      restart_policy: {condition: on-failure}

networks:
  swarm:
    internal: true
    # Docker's own choice is a /24, which has addresses for about 250 robots.
    ipam:
      config: [{subnet: "${CONIC_SUBNET:-10.213.0.0/16}"}]

secrets:
  scheduler:
    file: ${CONIC_KEYS:-../keys}/scheduler.key
  robot:
    file: ${CONIC_KEYS:-../keys}/robot.key
