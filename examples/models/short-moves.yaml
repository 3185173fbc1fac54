# Cohen and Peleg, 2005: under fsync it gathers within D / delta rounds, D being the diameter.
name: "The centre of gravity gathers with short moves"
algorithm: centroid
goal: gather
delta: 2
stop: earliest
robots: [[0, 0], [8, 6], [1, 5], [7, 1], [6, 5]]
faults: 0
expect: {rounds: 5}
