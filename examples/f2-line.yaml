name: "f = 2: a line"
faults: 2
robots: [[0, 0], [9, 1], [7, 8], [1, 6], [5, 3]]
crashed: [0, 2]
expect: {shape: line, rounds: 2}
