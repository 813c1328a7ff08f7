/* Cells with wells are stirred tanks, integrated exactly in time:
 *
 *     c(t) = limit + (c(0) - limit) exp(-t / residence),
 *
 * where the limit is the flow-weighted mean of all that enters during the step. */
#ifndef GF_TANKS_H
#define GF_TANKS_H

#include "engine/schemes/exact/beams.h"
#include "engine/schemes/scheme.h"

typedef struct gf_tank {
    int cell;
    double pressure;
    double start;      /* the concentration */
    double inflow;     /* from wells and through edges */
    gf_sum drawn;      /* not yet handed over */
    size_t first, end; /* its inlets' shares, whose volumes are fractions of `inflow` */
} gf_tank;

typedef struct gf_tanks {
    gf_tank *items; /* in order of falling pressure */
    size_t count, capacity;
    gf_shares shares;
} gf_tanks;

void gf_tanks_free(gf_tanks *tanks);

/* Finds the tanks of a flow, and traces what enters them. */
gf_trace_end gf_tanks_trace(gf_tanks *tanks, const gf_fan *fan, const gf_flow *flow,
                            gf_tracer *tracer, gf_journey journey);

/* Turns the tanks' donors from their present values into limits and departures. */
void gf_tanks_settle(gf_tanks *tanks, const gf_step *step, gf_donor *donors);

/* Sets the tanks' concentrations after dt, and counts `weight` times their means as drawn. */
void gf_tanks_advance(gf_tanks *tanks, const gf_fan *fan, const gf_donor *donors, double dt,
                      double weight, double *concentration);

/* Adds what was drawn since the last call to `drawn` [cells]. */
void gf_tanks_hand_over(gf_tanks *tanks, double *drawn);

#endif
