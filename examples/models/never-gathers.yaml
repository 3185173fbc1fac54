# Two robots that take turns halve their gap for ever. In doubles it would become 0.
name: "Two robots converge, and never gather"
algorithm: centroid
goal: gather
schedule: sequential
robots: [[0, 0], [1, 0]]
faults: 0
expect: not_formed
