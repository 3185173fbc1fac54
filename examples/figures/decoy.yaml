# Robot 1 is off the line but alive, and robot 3 is on it but crashed. Round 1 follows the wrong
# pair; round 2 finds both crashed robots, one by its being off the uniform points.
name: "A Type I start that misleads"
faults: 2
robots: [[2, -3], [7, 5], [0, 0], [9, 0], [3, 0], [11, 0]]
crashed: [0, 3]
expect: {shape: line, rounds: 2}
