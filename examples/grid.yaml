# No robot can be told from its images, so all go to a concentric circle. Those that stay behind
# break the symmetry.
name: "A 5 by 5 grid"
faults: 5
robots: 25
layout: grid
crashed: [1, 8, 10, 19, 22]
expect: {rounds: 2}
