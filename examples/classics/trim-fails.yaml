# The Byzantine robot joins whoever looks next, who then stays.
name: "Three robots are too few for one liar"
algorithm: program
goal: converge
robots: [[0, 0], [0, 0], [1, 0]]
faults: 1
byzantine: [0]
schedule: ssync
bound: 2
turns: [[0, 1], [0, 2]]
repeat_from: 1
max_rounds: 200
script:
  - {round: 1, until: end, every: 2, action: byzantine, robot: 0, to: [1, 0]}
  - {round: 2, until: end, every: 2, action: byzantine, robot: 0, to: [0, 0]}
expect: not_formed
