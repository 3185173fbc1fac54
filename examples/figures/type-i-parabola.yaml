name: "Asymmetric Type I, f = 4"
faults: 4
robots: [[-5, 2], [-2, 6.5], [3, 6.8], [6, 2.5], [-5, 6.25], [-3, 2.25], [-1, 0.25], [2, 1], [4, 4]]
crashed: [0, 1, 2, 3]
expect: {shape: parabola, rounds: 1}
