name: "f = 5: one branch of a hyperbola"
faults: 5
robots: [[0, 7], [2.5, 3.4], [5, 1.7], [7.4, 3], [10, 6.4],
         [5.1, 5.4], [3.2, 9.5], [8.7, 0.6], [6.9, 8.1], [0.9, 0.3], [3.3, 6.7]]
crashed: [0, 1, 2, 3, 4]
expect: {shape: hyperbola, rounds: 2}
