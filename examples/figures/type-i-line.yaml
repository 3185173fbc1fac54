name: "Asymmetric Type I, f = 2"
faults: 2
robots: [[2, -3], [7, 5], [0, 0], [3, 0], [8, 0], [10, 0]]
crashed: [0, 1]
expect: {shape: line, rounds: 1}
