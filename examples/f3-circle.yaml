name: "f = 3: a circle"
faults: 3
robots: [[0, 0], [9, 1], [7, 8], [1, 6], [5, 3], [3, 9.5], [10, 5.3]]
crashed: [0, 1, 5]
expect: {shape: circle, rounds: 2}
