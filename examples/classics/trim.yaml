# After Bouzid, Potop-Butucaru and Tixeuil, 2010.
name: "Four robots on a line converge, though one lies"
algorithm: program
goal: converge
layout: line
robots: 4
faults: 1
byzantine: [0]
schedule: ssync
bound: 2
expect: formed
