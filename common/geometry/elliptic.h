// Carlson's symmetric elliptic integrals, which give the arc length of every conic.
#pragma once

typedef struct {
    double rf, rd;
} Carlson;

// R_F(x, y, z) and R_D(x, y, z). Needs x, y >= 0, not both zero, and z > 0.
Carlson carlson_integrals(double x, double y, double z);
