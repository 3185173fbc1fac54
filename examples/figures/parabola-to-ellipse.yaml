name: "Type I, f = 5: from parabola to ellipse"
faults: 5
robots: [[-3, 4], [1, 7.2], [6, 6], [5, 1.8], [-0.5, 0.9],
         [-5, 6.25], [-3, 2.25], [-1, 0.25], [2, 1], [4, 4], [4.6, 5.29]]
crashed: [0, 1, 2, 3, 4]
expect: {shape: ellipse, rounds: 1}
