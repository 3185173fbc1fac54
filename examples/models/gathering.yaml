# Courtieu, Rieg, Tixeuil and Urbain, 2016.
name: "Gathering while robots sleep"
algorithm: gathering
schedule: ssync
robots: 7
faults: 0
expect: formed
