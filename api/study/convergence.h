/* Whether a value has converged over levels that each halve the cell size and the step. */
#ifndef API_STUDY_CONVERGENCE_H
#define API_STUDY_CONVERGENCE_H

#include <stdbool.h>
#include <stddef.h>

/* A number that the levels do not support is NaN. */
typedef struct study_verdict {
    double order;          /* observed over the last three levels */
    double extrapolated;   /* to cells and steps of no size */
    double error_estimate; /* of the last level, in the value's own unit */
    bool converged;
    char reason[320];
} study_verdict;

/* `levels` runs from coarse to fine, with NaN where there is no value. `tolerance` is relative.
 * An `unstable` displacement must show its convergence twice in a row. */
study_verdict study_judge(const double *levels, size_t count, double tolerance, bool unstable);

#endif
