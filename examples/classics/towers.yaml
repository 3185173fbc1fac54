# After Flocchini, Navarra, Pattanayak, Piselli and Santoro, 2024.
name: "Robots that take turns gather from two equal towers"
algorithm: program
goal: gather
robots: [[0, 0], [0, 0], [1, 0], [1, 0]]
faults: 0
schedule: sequential
multiplicity: weak
expect: formed
