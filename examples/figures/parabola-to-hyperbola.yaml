name: "Type I, f = 5: from parabola to hyperbola"
faults: 5
robots: [[-5, -1], [-2.5, 3.4], [0, 5.4], [2.6, 3.6], [5.5, -1.2],
         [-5, 6.25], [-3, 2.25], [-1, 0.25], [2, 1], [4, 4], [4.6, 5.29]]
crashed: [0, 1, 2, 3, 4]
expect: {shape: hyperbola, rounds: 1}
