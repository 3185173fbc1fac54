# The latus rectum is under a thousandth of the crashed robots' spread, so the paper's span would be a
# speck at the tip. The uniform points go between two crashed robots instead.
name: "A needle parabola"
faults: 4
robots: [[0, 5], [4, 5.2], [10, 5.05], [5, 4.85], [5, 3.1], [3, 9.5], [8.2, 8], [1.3, 0.7], [7, 0.4]]
crashed: [0, 1, 2, 3]
expect: {shape: parabola, rounds: 2}
