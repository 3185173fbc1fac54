name: "Type I, f = 5: from hyperbola to parabola"
faults: 5
robots: [[-4, -2], [-2, 4], [0, 6], [1, 5.5], [3, 1.5],
         [1, 6], [1.5, 4], [2.5, 2.4], [4, 1.5], [6, 1], [8, 0.75]]
crashed: [0, 1, 2, 3, 4]
expect: {shape: parabola, rounds: 1}
