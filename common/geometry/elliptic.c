// Carlson's duplication method (DLMF 19.36). Both integrals share one sequence of arguments.
#include "common/geometry/elliptic.h"

#include "common/geometry/point.h"

// The series below stop at degree five, so arguments this close leave an error near 1e-17.
static const double CLOSE_ENOUGH = 3e-3;
enum { MOST_DUPLICATIONS = 64 };

static double rf_series(double x, double y, double z) {
    double mean = (x + y + z) / 3;
    double dx = 1 - x / mean;
    double dy = 1 - y / mean;
    double dz = -dx - dy;
    double e2 = dx * dy - dz * dz;
    double e3 = dx * dy * dz;
    return (1 - e2 / 10 + e3 / 14 + e2 * e2 / 24 - 3 * e2 * e3 / 44) / sqrt(mean);
}

static double rd_series(double x, double y, double z) {
    double mean = (x + y + 3 * z) / 5;
    double dx = 1 - x / mean;
    double dy = 1 - y / mean;
    double dz = -(dx + dy) / 3;
    double xy = dx * dy;
    double zz = dz * dz;
    double e2 = xy - 6 * zz;
    double e3 = (3 * xy - 8 * zz) * dz;
    double e4 = 3 * (xy - zz) * zz;
    double e5 = xy * zz * dz;
    double series = 1 - e2 * (3.0 / 14) + e3 * (1.0 / 6) + e2 * e2 * (9.0 / 88) - e4 * (3.0 / 22) -
                    e2 * e3 * (9.0 / 52) + e5 * (3.0 / 26);
    return series / (mean * sqrt(mean));
}

Carlson carlson_integrals(double x, double y, double z) {
    double sum = 0;
    double weight = 1;
    for (int i = 0; i < MOST_DUPLICATIONS; i++) {
        double least = lesser(x, lesser(y, z));
        if (greater(x, greater(y, z)) - least < CLOSE_ENOUGH * least) {
            break;
        }
        double root_x = sqrt(x);
        double root_y = sqrt(y);
        double root_z = sqrt(z);
        double lambda = root_x * (root_y + root_z) + root_y * root_z;
        sum += weight / (root_z * (z + lambda));
        weight /= 4;
        x = (x + lambda) / 4;
        y = (y + lambda) / 4;
        z = (z + lambda) / 4;
    }
    return (Carlson){rf_series(x, y, z), 3 * sum + weight * rd_series(x, y, z)};
}
