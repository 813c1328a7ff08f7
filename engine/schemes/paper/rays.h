/* Where the fluid goes that enters during a step, or comes from that leaves.
 *
 * What an edge lets through fills the region that the edge sweeps. In that region pore volume is
 * flux x time of flight, so a track that stands for the flux F finds F t in a cell that it takes
 * the time t to cross. Evenly spaced tracks, or rays, thus share out exactly the edge's volume. */
#ifndef GF_RAYS_H
#define GF_RAYS_H

#include "engine/flow/flow.h"
#include "engine/schemes/paper/parcels.h"
#include "engine/schemes/paper/track.h"

/* All borrowed. */
typedef struct gf_rays {
    const gf_rt_velocity *rt;
    const gf_flow *flow;
    int points; /* tracked on an edge of a polygon: rays get closer as that grows */
    gf_path *path;
    gf_parcels *parcels; /* added to */
    size_t *latest; /* [destinations] scratch: where the last parcel that reached each was put */
} gf_rays;

/* Follows what flows in over the boundary, or with a negative duration what flows out. */
void gf_rays_from_boundary(const gf_rays *rays, double duration);

/* Follows what the wells of a cell inject. */
void gf_rays_from_injector(const gf_rays *rays, int cell, double dt);

#endif
