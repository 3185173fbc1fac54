name: "Reflective Type I, f = 2"
faults: 2
robots: [[-3, 4], [3, 4], [-5, 0], [5, 0], [-2, 0], [2, 0], [0, 0]]
crashed: [0, 1]
expect: {shape: line, rounds: 1}
