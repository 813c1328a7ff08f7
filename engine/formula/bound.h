/* Arithmetic on what is known of a quantity all over a box: an interval, and a plane with a margin
 * (affine arithmetic). With e running from -1 to 1 along each direction of the box,
 *
 *     |value - middle - slope . e| <= margin.
 *
 * The margin falls as the square of the box's size, so the plane also tells where the quantity
 * passes a level. Rounding is not directed: bounds hold to round-off. */
#ifndef GF_BOUND_H
#define GF_BOUND_H

#include "engine/base/base.h"
#include "engine/formula/functions.h"

enum { GF_DIRECTIONS = 3 };

typedef struct gf_bound {
    gf_range range; /* NaN at both ends if there is no number anywhere in the box */
    double middle, slope[GF_DIRECTIONS], margin;
    unsigned varies; /* a bit for each direction that the quantity depends on */
} gf_bound;

static inline gf_bound gf_bound_constant(double value)
{
    return (gf_bound){.range = {value, value}, .middle = value};
}

static inline bool gf_bound_is_constant(const gf_bound *a)
{
    return !(a->range.low < a->range.high);
}

/* How far the plane rises above its middle. */
static inline double gf_bound_rise(const gf_bound *a)
{
    return fabs(a->slope[0]) + fabs(a->slope[1]) + fabs(a->slope[2]);
}

/* A quantity that runs over `range` along one direction. */
gf_bound gf_bound_direction(int direction, gf_range range);

/* One of which only the range is known. */
gf_bound gf_bound_within(gf_range range, unsigned varies);

/* `a`, given that it lies within `range`. */
gf_bound gf_bound_narrow(gf_bound a, gf_range range);

/* a + sign b */
gf_bound gf_bound_add(const gf_bound *a, double sign, const gf_bound *b);
gf_bound gf_bound_scale(double factor, const gf_bound *a);
gf_bound gf_bound_multiply(const gf_bound *a, const gf_bound *b);
gf_bound gf_bound_divide(const gf_bound *a, const gf_bound *b);
gf_bound gf_bound_power(const gf_bound *a, const gf_bound *b);

/* For the shapes up to GF_SHAPE_TANGENT. */
gf_bound gf_bound_call(gf_shape shape, double (*function)(double), const gf_bound *a);

#endif
