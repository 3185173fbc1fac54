# Ando, Oasa, Suzuki and Yamashita, 1999: robots that see each other always will, so they gather.
name: "Gathering with limited visibility"
algorithm: go-to-centre
visibility: 4
layout: ring
robots: 16
faults: 0
expect: formed
