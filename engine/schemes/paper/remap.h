/* Tracks the cells over one step, and lists the pore volumes that pass between nodes.
 *
 * ELLAM takes |M n F(-dt)(K)| from each cell M to each cell K, and MMOC takes |F(dt)(M) n K|. The
 * combination takes the first where alpha is 1 in M, and the second where it is 0. */
#ifndef GF_REMAP_H
#define GF_REMAP_H

#include "engine/schemes/paper/outline.h"
#include "engine/schemes/paper/parcels.h"

typedef struct gf_remap {
    gf_rt_velocity rt;
    gf_parcels parcels; /* the result; every volume is positive */

    gf_outlines *outlines;
    gf_overlaps overlaps;
    bool *wanted;        /* [cells] to be tracked */
    bool *open;          /* [vertices] next to a cell that the forward polygons do not fill */
    double *net, *gross; /* [cells] what covers each: signed, and the positive part */
    gf_parcels block[GF_BLOCKS];
    gf_points polygon[GF_BLOCKS];
    gf_path path;
    size_t *latest; /* [destinations] for the rays */
} gf_remap;

/* `solute` is borrowed, and `remap` must not move. */
gf_status gf_remap_create(gf_remap *remap, const gf_solute *solute, gf_error *error);

/* ELLAM, or the combination by alpha[cells]. The boundary is treated as in ELLAM. */
gf_status gf_remap_combined(gf_remap *remap, const gf_flow *flow, double dt, const double *alpha,
                            gf_error *error);

gf_status gf_remap_mmoc(gf_remap *remap, const gf_flow *flow, double dt, gf_error *error);

#endif
