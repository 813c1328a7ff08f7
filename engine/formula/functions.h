/* The functions that a formula may call. */
#ifndef GF_FUNCTIONS_H
#define GF_FUNCTIONS_H

#include "engine/text/scan.h"

/* What bounds need to know of a function. */
typedef enum gf_shape {
    /* Of one argument. Between the places named, these are monotone, and convex or concave. */
    GF_SHAPE_SMOOTH,   /* 0 */
    GF_SHAPE_POSITIVE, /* nowhere; it takes no negative argument */
    GF_SHAPE_UNIT,     /* 0; it takes -1 to 1 */
    GF_SHAPE_FROM_ONE, /* nowhere; it takes 1 and more */
    GF_SHAPE_WAVE,     /* each multiple of pi / 2 */
    GF_SHAPE_TANGENT,  /* the same, with a pole at every other */
    /* Whole numbers, which rise by one at `riser` past each. */
    GF_SHAPE_STAIRS,
    /* Each of these has a rule of its own. */
    GF_SHAPE_ABS,
    GF_SHAPE_SIGN,
    GF_SHAPE_POW,
    GF_SHAPE_ATAN2,
    GF_SHAPE_HYPOT,
    GF_SHAPE_MOD,
    GF_SHAPE_IF,
    GF_SHAPE_MIN,
    GF_SHAPE_MAX,
    GF_SHAPE_SUM,
    GF_SHAPE_AVG
} gf_shape;

/* Exactly one of the pointers is set. */
typedef struct gf_function {
    const char *name;
    gf_shape shape;
    double (*of_one)(double);
    double (*of_two)(double, double);
    double (*of_three)(double, double, double);
    double (*of_many)(const double *, int);
    double riser;
} gf_function;

/* NULL past the last. */
const gf_function *gf_function_at(size_t index);

/* By its name in any case, or NULL. */
const gf_function *gf_function_find(gf_span name);

#endif
