# Each robot is woken only at the levels where it goes half way.
name: "Under ssync, two robots need not meet"
algorithm: program
goal: gather-all
robots: [[0, 0], [1, 0]]
frames: global
schedule: ssync
turns: [[0], [0], [1], [1]]
repeat_from: 1
expect: {cause: converges}
