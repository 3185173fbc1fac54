# After each round the two live robots are on a line, but so are any two robots. Nobody can tell
# which pair to trust, so every round starts again.
name: "Theorem 2: 2f robots are not enough"
faults: 2
robots: [[0, 0], [6, 1], [8, 7], [1, 5]]
crashed: [0, 1]
expect: not_formed
