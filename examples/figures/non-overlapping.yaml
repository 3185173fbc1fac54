# With five uniform points between the crashed robots, the middle one would be where the two lines
# cross. So there are six.
name: "Uniform points that avoid the crossing"
faults: 2
robots: [[3, -4], [7, 4], [0, 0], [3, 0], [11, 0]]
crashed: [0, 1]
expect: {shape: line, rounds: 1}
