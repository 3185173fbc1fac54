name: "No parabola passes through a parallelogram"
faults: 4
robots: [[1, 2], [7, 1], [9, 6], [3, 7], [5, 3.1], [3, 9.5], [8.2, 8.4], [0.3, 5.7], [6, 5.4]]
crashed: [0, 1, 2, 3]
expect: unsolvable
