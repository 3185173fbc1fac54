# Only the robot in the middle can see that there is a row, and it has crashed.
name: "A crashed robot hides two others for ever"
algorithm: program
goal: visible
robots: [[0, 0], [1, 0], [3, 0]]
faults: 1
crashed: [1]
opaque: true
schedule: sequential
max_rounds: 50
expect: not_formed
