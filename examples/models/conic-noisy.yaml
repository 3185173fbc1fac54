# The start is 20 wide, and each robot sees the others with an error of a thousandth of that.
name: "A conic seen with an error"
algorithm: conic-noisy
error: 0.02
epsilon: 0.008
robots: 13
faults: 5
expect: formed
