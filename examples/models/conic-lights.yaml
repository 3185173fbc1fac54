# The live robots light up, and walk in short steps to the conic through those that stay dark.
name: "A conic through the dark robots"
algorithm: conic-lights
lights: 2
schedule: async
delta: 2
error: 0.02
epsilon: 0.008
robots: 9
faults: 5
expect: formed
