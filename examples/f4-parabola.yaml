name: "f = 4: a parabola"
faults: 4
robots: [[0, 4], [3, 0.4], [7.5, 0.7], [10, 5], [5, 3.1], [3, 9.5], [8.2, 8], [1.3, 6.7], [6, 6.4]]
crashed: [0, 1, 2, 3]
expect: {shape: parabola, rounds: 2}
