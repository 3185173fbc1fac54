// Bending a curve until its farthest site is as near as can be, by true distances.
#pragma once

#include "scheduler/judge/conic/least_squares.h"

enum { MOST_FITTED_SITES = 96 };

// Gives the largest distance, and stops once that is within `reach` or is seen to stay beyond it.
// The curve is of that order, and stays so. It finds the best near its start, not the best of all.
double minimax_fit(const Sites *sites, Order order, double reach, Equation *curve);
