/* The pressure that HMM gives the cells of a well, in the radial flow of uniform rock. */
#ifndef GF_NEAR_WELL_H
#define GF_NEAR_WELL_H

#include "engine/mesh/mesh.h"
#include "engine/model/problem.h"

typedef struct gf_near_well gf_near_well;

/* Work space for any number of wells. Borrows the problem. NULL if memory runs out. */
gf_near_well *gf_near_well_create(gf_pool *pool, const gf_problem *problem);

/* Lengths and angles are those of the metric that makes the rock isotropic and keeps areas. */
typedef struct gf_radial_flow {
    bool
        peaceman; /* the well is inside one of a grid of equal rectangles; the rest is then unset */
    double angle; /* that the well's cells hold together */
    /* [cells of the well] the logarithm of the radius at which radial flow has the cell's pressure;
     * borrowed until the next call */
    const double *log_radius;
} gf_radial_flow;

/* `shape` is the permeability over the root of its determinant. */
gf_status gf_near_well_solve(gf_near_well *near, int well, gf_tensor shape, gf_radial_flow *flow,
                             gf_error *error);

#endif
