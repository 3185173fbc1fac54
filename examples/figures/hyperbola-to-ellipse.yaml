name: "Type I, f = 5: from hyperbola to ellipse"
faults: 5
robots: [[-3, 4], [1, 7.2], [6, 6], [5, 1.8], [-0.5, 0.9],
         [1, 6], [1.5, 4], [2.5, 2.4], [4, 1.5], [6, 1], [8, 0.75]]
crashed: [0, 1, 2, 3, 4]
expect: {shape: ellipse, rounds: 1}
