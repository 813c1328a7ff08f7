#include "engine/formula/bound.h"

#include <float.h>

static const gf_range everything = {-INFINITY, INFINITY};

gf_bound gf_bound_within(gf_range range, unsigned varies)
{
    if (range.low == range.high)
        return gf_bound_constant(range.low);
    range = (gf_range){isnan(range.low) ? -INFINITY : range.low,
                       isnan(range.high) ? INFINITY : range.high};
    const double margin = 0.5 * range.high - 0.5 * range.low;
    return (gf_bound){.range = range,
                      .middle = isfinite(margin) ? range.low + margin : 0,
                      .margin = margin,
                      .varies = varies};
}

gf_bound gf_bound_direction(int direction, gf_range range)
{
    gf_bound made = gf_bound_within(range, 1U << direction);
    if (isfinite(made.margin)) {
        made.slope[direction] = made.margin;
        made.margin = 0;
    }
    return made;
}

/* Lets the interval and the plane each improve on the other. */
static gf_bound settle(gf_bound a)
{
    if (!(a.range.low < a.range.high) || !(a.margin < a.range.high - a.range.low))
        return gf_bound_within(a.range, a.varies);
    const double rise = gf_bound_rise(&a) + a.margin;
    const double reach = rise + 4 * DBL_EPSILON * (fabs(a.middle) + rise);
    if (!isfinite(reach))
        return gf_bound_within(a.range, a.varies);
    const gf_range both = {gf_max(a.range.low, a.middle - reach),
                           gf_min(a.range.high, a.middle + reach)};
    if (both.low == both.high)
        return gf_bound_constant(both.low);
    if (both.low < both.high)
        a.range = both;
    return a;
}

gf_bound gf_bound_narrow(gf_bound a, gf_range range)
{
    if (gf_bound_is_constant(&a))
        return a;
    a.range = (gf_range){gf_min(gf_max(a.range.low, range.low), range.high),
                         gf_max(gf_min(a.range.high, range.high), range.low)};
    return a.range.low == a.range.high ? gf_bound_constant(a.range.low) : a;
}

static bool no_number(const gf_bound *a, const gf_bound *b)
{
    return isnan(a->range.low) || isnan(b->range.low);
}

gf_bound gf_bound_add(const gf_bound *a, double sign, const gf_bound *b)
{
    if (no_number(a, b) || (gf_bound_is_constant(a) && gf_bound_is_constant(b)))
        return gf_bound_constant(a->middle + sign * b->middle);
    const gf_range other = sign > 0 ? b->range : (gf_range){-b->range.high, -b->range.low};
    gf_bound sum = {.range = {a->range.low + other.low, a->range.high + other.high},
                    .middle = a->middle + sign * b->middle,
                    .margin = a->margin + b->margin,
                    .varies = a->varies | b->varies};
    for (int i = 0; i < GF_DIRECTIONS; i++)
        sum.slope[i] = a->slope[i] + sign * b->slope[i];
    return settle(sum);
}

gf_bound gf_bound_scale(double factor, const gf_bound *a)
{
    const gf_bound constant = gf_bound_constant(factor);
    return gf_bound_multiply(&constant, a);
}

/* An infinite end stands for a large number, so 0 times it is 0. */
static double end_product(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

static gf_range range_product(gf_range a, gf_range b)
{
    gf_range product = gf_range_with(GF_EMPTY_RANGE, end_product(a.low, b.low));
    product = gf_range_with(product, end_product(a.low, b.high));
    product = gf_range_with(product, end_product(a.high, b.low));
    return gf_range_with(product, end_product(a.high, b.high));
}

gf_bound gf_bound_multiply(const gf_bound *a, const gf_bound *b)
{
    if (no_number(a, b) || (gf_bound_is_constant(a) && gf_bound_is_constant(b)))
        return gf_bound_constant(a->middle * b->middle);
    gf_bound product = {.range = range_product(a->range, b->range),
                        .middle = a->middle * b->middle,
                        .margin = fabs(a->middle) * b->margin + fabs(b->middle) * a->margin +
                                  (gf_bound_rise(a) + a->margin) * (gf_bound_rise(b) + b->margin),
                        .varies = a->varies | b->varies};
    for (int i = 0; i < GF_DIRECTIONS; i++)
        product.slope[i] = a->middle * b->slope[i] + b->middle * a->slope[i];
    return settle(product);
}

/* A function, or else a power. */
typedef struct curve {
    double (*function)(double);
    double exponent;
} curve;

static double height(curve f, double x)
{
    if (f.function)
        return f.function(x);
    if (f.exponent == 2 || f.exponent == -1)
        return f.exponent > 0 ? x * x : 1 / x;
    return pow(x, f.exponent);
}

/* f of a, where f is monotone, and convex or concave, from each of knots[count] to the next. Its
 * distance from its chord there is at most twice that at the middle. */
static gf_bound follow(curve f, const gf_bound *a, const double *knots, int count)
{
    const double first = height(f, knots[0]), last = height(f, knots[count - 1]);
    const double width = knots[count - 1] - knots[0], slope = (last - first) / width;
    gf_range range = {first, first}, off = {0, 0};
    double before = 0, mean = 0;
    for (int i = 1; i < count; i++) {
        const double value = i + 1 < count ? height(f, knots[i]) : last;
        const double half = 0.5 * knots[i - 1] + 0.5 * knots[i];
        const double after = value - first - slope * (knots[i] - knots[0]);
        const double bulge =
            height(f, half) - first - slope * (half - knots[0]) - 0.5 * (before + after);
        range = gf_range_with(range, value);
        off = gf_range_with(gf_range_with(off, after), before + 2 * bulge);
        off = gf_range_with(off, after + 2 * bulge);
        mean += (0.5 * (before + after) + 2 * bulge / 3) * (knots[i] - knots[i - 1]) / width;
        before = after;
    }
    gf_bound result = {.range = range,
                       .middle = first + slope * (a->middle - knots[0]) + mean,
                       .margin = fabs(slope) * a->margin + gf_max(off.high - mean, mean - off.low),
                       .varies = a->varies};
    for (int i = 0; i < GF_DIRECTIONS; i++)
        result.slope[i] = slope * a->slope[i];
    return settle(result);
}

/* For a curve with no knot but 0. The part of `a` outside the domain gives no number. */
static gf_bound follow_within(curve f, const gf_bound *a, gf_range domain)
{
    const double low = gf_max(a->range.low, domain.low), high = gf_min(a->range.high, domain.high);
    if (low >= high)
        return low > high ? gf_bound_constant(NAN) : gf_bound_within(everything, a->varies);
    const bool across = low < 0 && high > 0;
    const double knots[] = {low, across ? 0 : high, high};
    return follow(f, a, knots, across ? 3 : 2);
}

static gf_bound follow_wave(curve f, const gf_bound *a, bool poles)
{
    const double quarter = GF_PI / 2, first = floor(a->range.low / quarter) + 1;
    const gf_bound unknown = gf_bound_within(poles ? everything : (gf_range){-1, 1}, a->varies);
    if (!(a->range.high - a->range.low < 2 * GF_PI && fabs(first) < 1e12))
        return unknown;
    double knots[8] = {a->range.low};
    int count = 1;
    for (; (first + count - 1) * quarter < a->range.high; count++) {
        if (poles && fmod(first + count - 1, 2) != 0)
            return unknown;
        knots[count] = (first + count - 1) * quarter;
    }
    knots[count] = a->range.high;
    return follow(f, a, knots, count + 1);
}

gf_bound gf_bound_call(gf_shape shape, double (*function)(double), const gf_bound *a)
{
    static const gf_range domains[] = {[GF_SHAPE_SMOOTH] = {-INFINITY, INFINITY},
                                       [GF_SHAPE_POSITIVE] = {0, INFINITY},
                                       [GF_SHAPE_UNIT] = {-1, 1},
                                       [GF_SHAPE_FROM_ONE] = {1, INFINITY}};
    const curve f = {function, 0};
    if (gf_bound_is_constant(a))
        return gf_bound_constant(function(a->middle));
    if (shape == GF_SHAPE_WAVE || shape == GF_SHAPE_TANGENT)
        return follow_wave(f, a, shape == GF_SHAPE_TANGENT);
    return follow_within(f, a, domains[shape]);
}

static gf_bound fixed_power(const gf_bound *a, double exponent)
{
    const curve f = {NULL, exponent};
    if (gf_bound_is_constant(a) || exponent == 0)
        return gf_bound_constant(height(f, a->middle));
    if (exponent != floor(exponent))
        return follow_within(f, a, (gf_range){0, INFINITY});
    if (exponent < 0 && a->range.low < 0 && a->range.high >= 0 && fmod(exponent, 2) != 0)
        return gf_bound_within(
            (gf_range){-INFINITY, a->range.high > 0 ? INFINITY : height(f, a->range.low)},
            a->varies);
    gf_bound base = *a;
    base.range.low += 0.0; /* -0 would give the other infinity */
    return follow_within(f, &base, everything);
}

gf_bound gf_bound_divide(const gf_bound *a, const gf_bound *b)
{
    if (gf_bound_is_constant(a) && gf_bound_is_constant(b))
        return gf_bound_constant(a->middle / b->middle);
    const gf_bound reciprocal = fixed_power(b, -1);
    return gf_bound_multiply(a, &reciprocal);
}

gf_bound gf_bound_power(const gf_bound *a, const gf_bound *b)
{
    if (no_number(a, b) || (gf_bound_is_constant(a) && gf_bound_is_constant(b)))
        return gf_bound_constant(no_number(a, b) ? NAN : pow(a->middle, b->middle));
    if (gf_bound_is_constant(b))
        return fixed_power(a, b->middle);
    if (a->range.low < 0 || a->range.high == 0)
        return gf_bound_within(everything, a->varies | b->varies);
    const gf_bound logarithm = gf_bound_call(GF_SHAPE_POSITIVE, log, a);
    const gf_bound exponent = gf_bound_multiply(b, &logarithm);
    return gf_bound_call(GF_SHAPE_SMOOTH, exp, &exponent);
}
