# After Izumi and others, 2012.
name: "Two robots meet by fixed compasses that are up to 85 degrees off"
algorithm: program
goal: gather
robots: 2
faults: 0
schedule: ssync
frames: fixed
agree: [axes]
compass: 85
expect: formed
