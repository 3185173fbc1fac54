# After Bramas, Lamani and Tixeuil, 2020.
name: "Two robots meet, though one has crashed"
algorithm: program
goal: gather-all
robots: 2
faults: 1
frames: fixed
expect: {outcome: formed, rounds: 4}
