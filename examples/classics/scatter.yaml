# After Dieudonné and Petit, 2007.
name: "Robots with coins leave their towers"
algorithm: program
goal: scatter
layout: towers
robots: 6
schedule: ssync
expect: formed
