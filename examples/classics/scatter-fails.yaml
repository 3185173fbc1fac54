# The coin always shows heads.
name: "Without a coin, a tower moves as one"
algorithm: program
goal: scatter
robots: [[0, 0], [0, 0], [1, 0]]
max_rounds: 20
expect: not_formed
