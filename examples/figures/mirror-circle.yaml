name: "Reflective Type I, f = 3"
faults: 3
robots: [[-3.5, 6], [3.5, 6], [0, 1.5], [-5, 0], [5, 0], [-3, 4], [3, 4], [-4, -3], [4, -3]]
crashed: [0, 1, 2]
expect: {shape: circle, rounds: 1}
