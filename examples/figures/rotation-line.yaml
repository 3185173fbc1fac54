name: "Rotational Type I, f = 2"
faults: 2
robots: [[2, 4], [-2, -4], [-6, 0], [6, 0], [-2.5, 0], [2.5, 0]]
crashed: [0, 1]
expect: {shape: line, rounds: 1}
