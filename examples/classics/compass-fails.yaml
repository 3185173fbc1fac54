# The compasses point opposite ways, so both robots always see the same.
name: "At 90 degrees, two robots need not meet"
algorithm: program
goal: gather
robots: [[0, 0], [-4, 1]]
faults: 0
schedule: ssync
turns: [[0, 1]]
repeat_from: 1
frames: fixed
agree: [axes, unit]
compass: 90
script:
  - {round: 1, until: end, action: compass, robot: 0, degrees: 90}
  - {round: 1, until: end, action: compass, robot: 1, degrees: -90}
expect: not_formed
