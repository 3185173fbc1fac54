# coin.flags names its program.
# No deterministic rule without lights does this (Suzuki and Yamashita, 1999).
name: "Two robots with a coin gather under ssync"
algorithm: program
goal: gather
schedule: ssync
robots: [[0, 0], [1, 0]]
faults: 0
expect: formed
