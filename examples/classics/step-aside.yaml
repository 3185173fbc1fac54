# After Di Luna and others, 2017.
name: "Robots in a row come to see each other"
algorithm: program
goal: visible
layout: line
robots: 6
opaque: true
schedule: sequential
expect: formed
