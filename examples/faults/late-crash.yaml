name: "A late crash and a recovery"
faults: 3
robots: 9
seed: 7
crashed: [0, 2]
script:
  - {round: 2, robot: 1, action: crash}
  - {round: 3, robot: 0, action: recover}
expect: {outcome: formed, shape: circle, rounds: 3}
