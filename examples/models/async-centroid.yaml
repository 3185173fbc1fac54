# Cohen and Peleg, 2005: going to the centre of gravity converges under async, even with a crash.
name: "The centre of gravity converges under async"
algorithm: centroid
goal: converge
epsilon: 0.05
schedule: async
robots: 6
faults: 1
expect: formed
