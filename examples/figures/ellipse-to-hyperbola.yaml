name: "Type I, f = 5: from ellipse to hyperbola"
faults: 5
robots: [[-5, -1], [-2.5, 3.4], [0, 5.4], [2.6, 3.6], [5.5, -1.2],
         [7.5, 0], [4.5, 3.2], [-2.1, 3.84], [-6, 2.4], [-4.5, -3.2], [2.1, -3.84]]
crashed: [0, 1, 2, 3, 4]
expect: {shape: hyperbola, rounds: 1}
