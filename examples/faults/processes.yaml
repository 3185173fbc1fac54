name: "Faults on real processes and on the wire"
faults: 3
robots: 9
seed: 7
crashed: [0]
script:
  - {round: 1, robot: 4, action: kill}
  - {round: [1, 2], robot: 5, action: freeze}
  - {round: 2, robot: 6, action: delay, message: move, ms: 50}
  - {round: 2, robot: 7, action: duplicate, message: look}
  - {round: 3, robot: 4, action: restart}
expect: formed
