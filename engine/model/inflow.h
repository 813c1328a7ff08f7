/* The concentration that the boundaries give each edge: the mean over the edge and the step,
 * weighted by the inflow where a formula gives that. */
#ifndef GF_INFLOW_H
#define GF_INFLOW_H

#include "engine/formula/quadrature.h"
#include "engine/model/problem.h"

typedef struct gf_inflow {
    const gf_problem *problem;
    gf_warnings *warnings;
    struct gf_inlet *inlets; /* [boundary_count] */
    double *weight;          /* [boundary_edges] the mean inward flux where it weighs; else 0 */
    bool filled;
    gf_quadrature quadrature;
} gf_inflow;

/* `problem` and `warnings` are borrowed. On failure too, the caller calls gf_inflow_free(). */
gf_status gf_inflow_create(gf_inflow *inflow, const gf_problem *problem, gf_warnings *warnings,
                           gf_error *error);
void gf_inflow_free(gf_inflow *inflow);

/* Brings concentration[boundary_edges], the same array in each call, up to the span `times`. */
gf_status gf_inflow_update(gf_inflow *inflow, gf_range times, double *concentration,
                           gf_error *error);

#endif
