# Each tower moves as one, and only halves the gap.
name: "Under ssync, two equal towers need not gather"
algorithm: program
goal: gather
robots: [[0, 0], [0, 0], [1, 0], [1, 0]]
faults: 0
schedule: ssync
multiplicity: weak
turns: [[0, 1], [2, 3]]
repeat_from: 1
expect: {cause: converges}
