name: "f = 1: a point"
faults: 1
robots: [[0, 0], [9, 1], [7, 8], [2, 6], [6, 2]]
crashed: [3]
expect: {shape: point, rounds: 2}
