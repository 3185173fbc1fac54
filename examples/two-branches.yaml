# The paper excludes crashed robots that are not convex. Both branches together pass through them.
name: "Five crashed robots that are not convex"
faults: 5
robots: [[0, 9], [2.9, 5.2], [0.6, 0.8], [7.2, 4.4], [9.6, 8.3],
         [5.1, 6.4], [3.2, 9.5], [8.7, 0.6], [6.9, 8.1], [4.9, 0.3], [1.3, 4.7]]
crashed: [0, 1, 2, 3, 4]
expect: {shape: hyperbola, rounds: 2}
