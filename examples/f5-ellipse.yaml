# Positions can come from a file, named relative to this one. Its last column says who has crashed.
name: "f = 5: an ellipse"
faults: 5
robots: eleven.csv
expect: {shape: ellipse, rounds: 2}
