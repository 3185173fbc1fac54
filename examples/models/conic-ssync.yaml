# The live robots collect on a mark, and then leave it for the conic through those who never came.
name: "A conic while robots sleep"
algorithm: conic-ssync
schedule: ssync
robots: 11
faults: 5
expect: formed
