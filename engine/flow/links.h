/* How each well is joined to the cells that it touches. */
#ifndef GF_LINKS_H
#define GF_LINKS_H

#include "engine/model/problem.h"

typedef struct gf_link {
    int well, cell;
    double share; /* of the well's rate: by angle times permeability */
    /* rate = index x mobility x pressure drop. It is 0 without a radius, and may be negative for a
     * well that is never under pressure control. */
    double index;
} gf_link;

/* Fills links[gf_link_count()], in the order of gf_flow's `link_rate`. */
gf_status gf_links_build(const gf_problem *problem, gf_link *links, gf_warnings *warnings,
                         gf_error *error);

#endif
