name: "Asymmetric Type I, f = 3"
faults: 3
robots: [[2, 1], [9, 4], [8, -3], [5, 0], [3, 4], [-4, 3], [-3, -4], [0, -5]]
crashed: [0, 1, 2]
expect: {shape: circle, rounds: 1}
