# After Ando, Oasa, Suzuki and Yamashita, 1999.
name: "Under ssync, go-to-centre keeps every link"
algorithm: go-to-centre
goal: converge
always: [links]
robots: [[0, 2], [2, 2], [3, 1], [2, 1], [1, 2]]
faults: 0
visibility: 1.01
schedule: ssync
expect: formed
