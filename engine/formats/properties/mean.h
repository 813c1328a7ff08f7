/* One value for a cell from the several that a file has in it. */
#ifndef GF_MEAN_H
#define GF_MEAN_H

#include "engine/formats/properties/use.h"

typedef struct gf_mean {
    const gf_field_use *use;
    double weight, missing; /* of the values, and of the places with none */
    double sum;
    gf_range range;
    double fault; /* the first value that is not allowed; else NaN */
    int line, missing_line;
} gf_mean;

gf_mean gf_mean_start(const gf_field_use *use);

/* A NaN is a missing value. */
void gf_mean_add(gf_mean *mean, double value, double weight, int line);

/* Whether there are values in half of the cell or more. */
bool gf_mean_is_known(const gf_mean *mean);

/* Geometric for a permeability, the majority for `active`, and else arithmetic. A value that is not
 * allowed comes back as it is, so that no mean hides it. */
double gf_mean_value(const gf_mean *mean);

#endif
