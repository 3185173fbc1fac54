# After Kirkpatrick and others, 2021. `scheduler search` found these turns.
name: "Under async, go-to-centre parts two robots"
algorithm: go-to-centre
goal: converge
always: [links]
robots: [[0, 2], [2, 2], [3, 1], [2, 1], [1, 2]]
faults: 0
visibility: 1.01
schedule: async
turns: [[3], [3], [3], [2], [2], [2], [2], [1, 2], [1, 2], [2], [1], [1]]
expect: {cause: broken}
