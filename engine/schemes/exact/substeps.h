/* How many equal parts to advect a step in.
 *
 * Tracing an edge through n cells costs n^2, since its beam splits at every vertex on the way. A
 * step in m parts is traced once, at (n / m)^2, and applied m times. Each part averages over the
 * cells once more, so a step is divided only where tracing it whole would be slow. The choice
 * depends on the flow alone, not on the numbering of the cells or on the threads. */
#ifndef GF_SUBSTEPS_H
#define GF_SUBSTEPS_H

#include "engine/flow/flow.h"

enum { GF_MOST_PARTS = 1 << 20 };

typedef struct gf_division {
    int parts;
    double shares;  /* about how many the mesh's edges will have in all */
    double flushes; /* the most times that a part fills a cell without a well */
    /* The crossings that an edge may spend going round an eddy before more parts would be cheaper,
     * since the laps are traced for one part only. */
    size_t circling;
} gf_division;

/* About how many steps one flow lasts. */
gf_status gf_flow_lifetime(const gf_problem *problem, double *steps, gf_error *error);

/* `scratch` holds 2 x cells values. */
gf_division gf_divide_step(const gf_solute *solute, const gf_flow *flow, double dt, int order,
                           double lifetime, int least_parts, double *scratch);

#endif
