#include "api/study/statistics.h"

#include <math.h>
#include <stdlib.h>

static int ascending(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double percentile(const double *sorted, size_t count, double fraction)
{
    double rank = fraction * (double)(count - 1);
    size_t below = (size_t)rank;
    if (below + 1 == count)
        return sorted[below];
    return sorted[below] + (rank - (double)below) * (sorted[below + 1] - sorted[below]);
}

study_statistics study_describe(double *values, size_t count)
{
    size_t n = 0;
    for (size_t k = 0; k < count; k++)
        if (!isnan(values[k]))
            values[n++] = values[k];
    if (n == 0)
        return (study_statistics){0, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    qsort(values, n, sizeof *values, ascending);

    /* About the median, so that equal values have exactly their own mean and no spread. */
    double median = percentile(values, n, 0.5), offset = 0, squares = 0;
    for (size_t k = 0; k < n; k++)
        offset += values[k] - median;
    double mean = median + offset / (double)n;
    for (size_t k = 0; k < n; k++)
        squares += (values[k] - mean) * (values[k] - mean);
    return (study_statistics){
        .count = n,
        .mean = mean,
        .std = n > 1 ? sqrt(squares / (double)(n - 1)) : NAN,
        .min = values[0],
        .p10 = percentile(values, n, 0.1),
        .p50 = median,
        .p90 = percentile(values, n, 0.9),
        .max = values[n - 1],
    };
}
