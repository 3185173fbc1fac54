name: "Type I, f = 5: from ellipse to parabola"
faults: 5
robots: [[-4, -2], [-2, 4], [0, 6], [1, 5.5], [3, 1.5],
         [7.5, 0], [4.5, 3.2], [-2.1, 3.84], [-6, 2.4], [-4.5, -3.2], [2.1, -3.84]]
crashed: [0, 1, 2, 3, 4]
expect: {shape: parabola, rounds: 1}
