# Run it as it is, then with --crashed 1,2. The robots see the same start in both runs, so robots 3
# and 4 make the same first move. But the two lines share only robot 1, so that move cannot be
# the last for both runs.
name: "Theorem 1: one round is not enough"
faults: 2
robots: [[0, 0], [6, 1], [8, 7], [1, 5], [4, 3]]
crashed: [0, 1]
expect: {shape: line, rounds: 2}
