/* With the last three values f1, f2, f3 and their changes d1 = f2 - f1 and d2 = f3 - f2:
 *
 * - If the changes have one sign and shrink at a rate that a scheme can have, the order is
 *   p = log2(d1 / d2), and Richardson's estimate of what is left is d2 / (2^p - 1). The error is
 *   Roache's grid convergence index: 1.25 times that, with p at most the schemes' own order of 2.
 * - Otherwise the levels show no trend. That includes a last change that is much too small: two
 *   levels that happen to agree. The error is then taken as three times the spread of all three.
 */
#include "api/study/convergence.h"

#include <math.h>
#include <stdio.h>

static const double LOWEST_ORDER = 0.5, FORMAL_ORDER = 2, HIGHEST_ORDER = 4;
static const double TREND_SAFETY = 1.25, SPREAD_SAFETY = 3;

/* Relative changes below this are rounding, and have no order. */
static const double ROUNDING = 1e-11;

typedef struct estimate {
    double order, extrapolated, error;
    bool trend;
} estimate;

static estimate estimate_from(const double f[3])
{
    double d1 = f[1] - f[0], d2 = f[2] - f[1];
    double spread = fmax(fmax(fabs(d1), fabs(d2)), fabs(d1 + d2));
    estimate result = {.order = NAN, .extrapolated = NAN, .error = SPREAD_SAFETY * spread};
    if (d1 * d2 > 0 && fmin(fabs(d1), fabs(d2)) > ROUNDING * fabs(f[2]))
        result.order = log2(d1 / d2);
    result.trend = result.order >= LOWEST_ORDER && result.order <= HIGHEST_ORDER;
    if (result.trend) {
        double ratio = exp2(fmin(result.order, FORMAL_ORDER));
        result.extrapolated = f[2] + d2 / (d1 / d2 - 1);
        result.error = TREND_SAFETY * fabs(d1) / ratio / (ratio - 1);
    }
    return result;
}

static const char *describe_trend(const estimate *last)
{
    if (last->trend)
        return "the changes shrink steadily";
    if (last->order > HIGHEST_ORDER)
        return "the last two levels agree better than the one before can explain";
    return isnan(last->order) ? "the last three levels show no trend"
                              : "the changes do not shrink fast enough";
}

/* How many levels at the fine end have a value. */
static size_t count_usable(const double *levels, size_t count)
{
    size_t usable = 0;
    while (usable < count && !isnan(levels[count - 1 - usable]))
        usable++;
    return usable;
}

study_verdict study_judge(const double *levels, size_t count, double tolerance, bool unstable)
{
    study_verdict verdict = {.order = NAN, .extrapolated = NAN, .error_estimate = NAN};
    size_t usable = count_usable(levels, count);
    if (usable < 3) {
        if (count < 3)
            snprintf(verdict.reason, sizeof verdict.reason,
                     "two levels cannot show convergence, even if they agree; run three or more");
        else
            snprintf(verdict.reason, sizeof verdict.reason, "level %zu has no value",
                     count - usable);
        return verdict;
    }

    const double *f = levels + count - 3;
    estimate last = estimate_from(f);
    double allowed = tolerance * fabs(f[2]);
    bool small = last.error <= allowed;
    bool confirmed =
        !unstable || (usable > 3 && estimate_from(f - 1).error <= tolerance * fabs(f[1]));
    verdict.order = last.order;
    verdict.error_estimate = last.error;
    verdict.converged = small && confirmed;
    verdict.extrapolated = verdict.converged && !last.trend ? f[2] : last.extrapolated;
    snprintf(verdict.reason, sizeof verdict.reason,
             "%s, and the estimated error of %.2g is %s %.2g, the tolerance of %g%%%s",
             describe_trend(&last), last.error, small ? "within" : "above", allowed,
             100 * tolerance,
             small && !confirmed ? "; but the displacement is unstable, so this may be chance "
                                   "until one more level confirms it"
                                 : "");
    return verdict;
}
