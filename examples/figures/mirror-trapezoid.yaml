# Two mirror pairs always share a circle, and the pattern of lower order goes first.
name: "Reflective Type I, f = 4"
faults: 4
robots: [[-2, 7], [2, 7], [-6, 2], [6, 2], [-5, 6.25], [5, 6.25], [-3, 2.25], [3, 2.25], [-1, 0.25], [1, 0.25]]
crashed: [0, 1, 2, 3]
expect: {shape: circle, rounds: 1}
