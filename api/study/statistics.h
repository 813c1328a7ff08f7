/* Statistics over the members of a study. */
#ifndef API_STUDY_STATISTICS_H
#define API_STUDY_STATISTICS_H

#include <stddef.h>

#define STUDY_PERCENTILES \
    "P10 is the low value: 10% of the members lie below it. Percentiles are interpolated " \
    "linearly between the sorted values, as by numpy.percentile and PERCENTILE.INC."

/* NaN where there are too few values. `std` is the sample's, with n - 1. */
typedef struct study_statistics {
    size_t count;
    double mean, std, min, p10, p50, p90, max;
} study_statistics;

/* NaNs are left out. The values are reordered. */
study_statistics study_describe(double *values, size_t count);

#endif
