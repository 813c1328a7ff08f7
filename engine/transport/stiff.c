/* An exponential Rosenbrock method with step control. Over a step h the rate is taken as
 *
 *     a + b s + J (c - c0),    0 <= s <= h,
 *
 * from samples at Gauss's two times, and that equation is solved exactly:
 *
 *     c1 = c0 + h phi1(hJ) a + h^2 phi2(hJ) b.
 *
 * With D what the linear form misses at c1, the term 2 h phi3(hJ) D both estimates the error and
 * corrects it; a like term does so for the rate's curvature in time. So linear decay needs no short
 * steps, and the order is three, or two where the rate's slope changes in time. */
#include "engine/transport/stiff.h"

#include "engine/base/base.h"

#include <float.h>

enum { MAX_ATTEMPTS = 20000, SERIES_TERMS = 14 };

static const double tolerance = 1e-5; /* of the error estimate, relative to c */
static const double nudge = 1e-6;     /* the relative change of c that gives the slope J */
static const double gauss = 0.21132486540518712; /* (3 - sqrt 3) / 6 */

/* phi[k - 1] = phi_k(z) = the sum over n of z^n / (n + k)! */
static void phi_functions(double z, double phi[3])
{
    if (fabs(z) > 0.5) {
        phi[0] = expm1(z) / z;
        phi[1] = (phi[0] - 1) / z;
        phi[2] = (phi[1] - 0.5) / z;
        return;
    }
    double sum = 1;
    for (int n = SERIES_TERMS; n > 3; n--)
        sum = 1 + sum * z / n;
    phi[2] = sum / 6;
    phi[1] = 0.5 + z * phi[2];
    phi[0] = 1 + z * phi[1];
}

typedef struct attempt {
    double start_rate;
    double c;
    double error; /* 1 is what is allowed; NaN if the step led where c cannot go */
} attempt;

/* A long step can leap over a narrow range in which the rate dies away, as Monod's does near 0. */
static bool leaps_zero(const gf_equation *f, double c, double next, double time)
{
    if (!(c > 0 && next < 0) && !(c < 0 && next > 0))
        return false;
    const double rate = f->rate(f->context, 0, time);
    return c > 0 ? rate >= 0 : rate <= 0;
}

static attempt try_step(const gf_equation *f, double c, double time, double h)
{
    const double early = time + gauss * h;
    const double late = time + (1 - gauss) * h;
    const double early_rate = f->rate(f->context, c, early);
    const double late_rate = f->uses_time ? f->rate(f->context, c, late) : early_rate;
    if (early_rate == 0 && late_rate == 0)
        return (attempt){0, c, 0};
    const double reach = h * gf_max(fabs(early_rate), fabs(late_rate));
    const double shift = gf_max(nudge * gf_max(fabs(c), 1e-3 * reach), DBL_MIN);
    double nudged = c + shift;
    double nudged_rate = f->rate(f->context, nudged, early);
    if (!isfinite(nudged_rate)) {
        nudged = c - shift;
        nudged_rate = f->rate(f->context, nudged, early);
    }
    const double slope = (nudged_rate - early_rate) / (nudged - c);
    const double rise = (late_rate - early_rate) / (1 - 2 * gauss); /* b h */
    double phi[3];
    phi_functions(h * slope, phi);
    const double change = h * (phi[0] * (early_rate - gauss * rise) + phi[1] * rise);
    const double defect = f->rate(f->context, c + change, late) - late_rate - slope * change;
    const double bend =
        f->uses_time ? f->rate(f->context, c, time + h / 2) - (early_rate + late_rate) / 2 : 0;
    const double for_c = 2 * h * phi[2] * defect;
    const double for_time = -h * (24 * phi[2] - 12 * phi[1] + 2 * phi[0]) * bend;
    const double next = c + change + for_c + for_time;
    const double allowed = tolerance * gf_max(fabs(c), fabs(next)) + f->negligible + DBL_MIN;
    if (!isfinite(next) || leaps_zero(f, c, next, late))
        return (attempt){early_rate, next, NAN};
    return (attempt){early_rate, next, (fabs(for_c) + fabs(for_time)) / allowed};
}

/* Rates such as -sqrt(c) or -(c > 0) stop c in a finite time, at a point that no smooth step can
 * land on. If the rate ends just ahead all through the step, this puts c at rest. */
static bool come_to_rest(const gf_equation *f, double *c, double time, double h, double rate)
{
    const double direction = copysign(1, rate);
    const double reach = gf_max(f->negligible, tolerance * fabs(*c));
    const bool at_zero = fabs(*c) <= reach && direction * *c < 0;
    const double ahead = at_zero ? 0 : *c + direction * reach;
    const double late = time + (1 - gauss) * h;
    const double rate_ahead = f->rate(f->context, ahead, time + gauss * h);
    if (!(direction * rate_ahead <= 0))
        return false;
    if (f->uses_time && !(direction * f->rate(f->context, ahead, late) <= 0 &&
                          direction * f->rate(f->context, *c, late) >= 0))
        return false;
    if (at_zero || rate_ahead == 0)
        *c = ahead;
    return true;
}

bool gf_equation_advance(const gf_equation *equation, double *c, double *time, double dt)
{
    double left = dt;
    double h = dt;
    for (int attempts = 0; left > 0; attempts++) {
        h = gf_min(h, left);
        const attempt step = try_step(equation, *c, *time, h);
        if (!isfinite(step.start_rate) || attempts == MAX_ATTEMPTS || !(h > 0))
            return false;
        const bool accepted = step.error <= 1;
        const bool held_back = !(step.error < 0.1) && (!accepted || h < left);
        const bool resting = held_back && come_to_rest(equation, c, *time, h, step.start_rate);
        if (accepted && !resting)
            *c = step.c;
        if (accepted || resting) {
            *time += h;
            left -= h;
        }
        if (resting)
            h *= 10;
        else if (isnan(step.error))
            h /= 4;
        else if (left > 0)
            h *= gf_min(5, gf_max(0.1, 0.9 / cbrt(step.error)));
    }
    return true;
}
