name: "1,000 robots"
faults: 5
robots: 1000
seed: 2
expect: {rounds: 2}
