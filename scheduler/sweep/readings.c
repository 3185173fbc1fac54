#include "scheduler/sweep/readings.h"

#include <string.h>

const char *const READING_NAMES[] = {"formed", "passed", "rounds", "epochs", "travel", NULL};

static const double Z = 1.959964;
static const Reading NO_READING = {NAN, NAN, NAN};

// With Wilson's interval, which stays honest at 0% and 100%.
static Reading share(size_t part, size_t runs) {
    double n = (double)runs;
    double p = lesser(1, (double)part / n);
    double middle = (p + Z * Z / (2 * n)) / (1 + Z * Z / n);
    double half = Z * sqrt(p * (1 - p) / n + Z * Z / (4 * n * n)) / (1 + Z * Z / n);
    return runs ? (Reading){100 * p, p > 0 ? 100 * (middle - half) : 0,
                            p < 1 ? 100 * (middle + half) : 100}
                : NO_READING;
}

// The 97.5th percentile of Student's t. Beyond the table, a series is good to four digits.
static double student(size_t freedom) {
    static const double FIRST[] = {NAN, 12.7062, 4.30265, 3.18245, 2.77645, 2.57058};
    double x = 1 / (double)freedom;
    return freedom < sizeof FIRST / sizeof *FIRST
               ? FIRST[freedom]
               : Z + x * (2.37227 + x * (2.82250 + x * (2.55585 + x * 1.58953)));
}

static Reading mean_of(size_t runs, double sum, double squares) {
    if (runs == 0) {
        return NO_READING;
    }
    double n = (double)runs;
    double mean = sum / n;
    double half = student(runs - 1) * sqrt(greater(0, squares - sum * mean) / (n - 1) / n);
    return isfinite(half) ? (Reading){mean, mean - half, mean + half}
                          : (Reading){isfinite(mean) ? mean : NAN, NAN, NAN};
}

// The oldest results have no squares, and a sum of them may have reached its cap.
static double known_squares(uint64_t squares, double sum) {
    return squares == INT64_MAX || (squares == 0 && sum >= 1) ? NAN : (double)squares;
}

// The oldest results have no total, but where no run reached the open bin, the bins give it.
static double total_rounds(const Tally *tally) {
    if (tally->rounds > 0 || tally->most_rounds == 0) {
        return (double)tally->rounds;
    }
    double total = 0;
    for (size_t i = 0; i < ROUND_BINS; i++) {
        total += (double)i * (double)tally->by_rounds[i];
    }
    return tally->most_rounds < ROUND_BINS ? total : NAN;
}

static Reading own_reading(const Tally *tally, size_t which) {
    if (which == READ_FORMED || which == READ_PASSED) {
        return share(which == READ_FORMED ? tally->formed : tally->runs - tally->failures,
                     tally->runs);
    }
    if (which == READ_TRAVEL) {
        double sum = (double)tally->travel * TRAVEL_UNIT;
        return mean_of(tally->formed, sum, known_squares(tally->travel_squared, sum) * TRAVEL_UNIT);
    }
    double sum = which == READ_ROUNDS ? total_rounds(tally) : (double)tally->epochs;
    uint64_t squares = which == READ_ROUNDS ? tally->rounds_squared : tally->epochs_squared;
    return mean_of(tally->formed, sum, known_squares(squares, sum));
}

const char *reading_name(const Tally *tally, size_t index) {
    if (index < OWN_READINGS) {
        return READING_NAMES[index];
    }
    return index - OWN_READINGS < tally->measure_count ? tally->measures[index - OWN_READINGS].name
                                                       : NULL;
}

Reading tally_reading(const Tally *tally, const char *name) {
    size_t index = 0;
    while (reading_name(tally, index) && strcmp(reading_name(tally, index), name) != 0) {
        index++;
    }
    if (index < OWN_READINGS) {
        return own_reading(tally, index);
    }
    const Moments *moments = tally->measures + (index - OWN_READINGS);
    return reading_name(tally, index) ? mean_of(moments->runs, moments->sum, moments->squares)
                                      : NO_READING;
}
