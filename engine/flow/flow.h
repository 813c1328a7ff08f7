/* The flow during one step, as every scheme sees it. Rates are volume per time, thickness included.
 *
 * In the miscible model, and under a stream function, each cell's outward fluxes add up to
 * injection - production, to round-off. Under velocity components they need not. */
#ifndef GF_FLOW_H
#define GF_FLOW_H

#include "engine/flow/eddies.h"

typedef struct gf_flow {
    double *flux;          /* [edges] from cell[0] to cell[1], or out of the domain */
    double *injection;     /* [cells] by wells; at least 0 */
    double *injected;      /* [cells] the sum of those rates times their concentrations */
    double *production;    /* [cells] by wells; at least 0 */
    double *pressure;      /* [cells]; zeros in the transport model */
    gf_point *velocity;    /* [cells] the mean Darcy flux */
    double *inflow;        /* [boundary_edges] the concentration of what flows in */
    double *well_rate;     /* [well_count] positive where it injects */
    double *well_pressure; /* [well_count] */
    double *link_rate;     /* as `well_rate`, for each cell of each well's location in turn */
    gf_eddy false_eddy;    /* the strongest that the pressure solve made, cancelled or not */
    unsigned version;      /* changes whenever `flux`, `injection` or `production` does */
    int period;            /* how many times the wells' settings have changed */
} gf_flow;

/* On failure too, the caller calls gf_flow_free(). */
gf_status gf_flow_allocate(gf_flow *flow, const gf_problem *problem, gf_error *error);
void gf_flow_free(gf_flow *flow);

/* Brings `velocity` up to `flux`. */
void gf_flow_find_velocity(gf_flow *flow, const gf_problem *problem);

static inline bool gf_flow_has_well(const gf_flow *flow, int cell)
{
    return flow->injection[cell] > 0 || flow->production[cell] > 0;
}

/* The length of `link_rate`. */
size_t gf_link_count(const gf_problem *problem);

#endif
