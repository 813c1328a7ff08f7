/* The velocity as one constant vector on each triangle of each cell's fan.
 *
 * In a cell without wells the stream function psi steps by the edge's flux from vertex to vertex,
 * and is linear on each triangle. Sort a triangle's corners by psi. Fluid passes between the long
 * side, from the lowest corner to the highest, and the two short ones. So there are two lanes, low
 * and high, which meet on the streamline through the middle corner. The time to cross is a hat
 * function of psi: `transit` on that streamline and zero at both ends.
 *
 * A place on a side is a fraction of it, from its end of low psi. Both triangles at a side agree on
 * that end because they share one flux, so psi itself is never compared between cells. */
#ifndef GF_FAN_H
#define GF_FAN_H

#include "engine/flow/flow.h"
#include "engine/mesh/mesh.h"

/* A gate leads upstream through a side. It is 4 x triangle + the side by which it is entered: 0 the
 * edge, 1 and 2 the spokes at its end and start. Out of the domain it is ~donor. */
typedef int gf_gate;

typedef enum gf_passage {
    GF_FROM_LONG_SIDE, /* as a beam goes, upstream */
    GF_TO_LONG_SIDE,
    GF_STAGNANT,
    GF_TANK /* part of a cell with a well */
} gf_passage;

typedef struct gf_triangle {
    double middle;   /* the fraction of the flux that takes the low lane */
    double transit;  /* the longest time to cross; in a tank, its volume over all that leaves it */
    gf_point drift;  /* the pore velocity, reversed */
    gf_gate next[2]; /* where the low and the high lane lead */
    int cell;
    unsigned char passage, high_side;
} gf_triangle;

/* A donor is a cell, or `cells` plus the index of a boundary edge. */
typedef struct gf_fan {
    const gf_problem *problem;
    const double *capacity; /* [cells] */
    void *own_memory;       /* for the triangles and spokes, unless they are in borrowed memory */
    gf_triangle *triangle;  /* [corners] */
    gf_gate *across;        /* [corners] through the edge */
    double *spoke;          /* [corners] psi at the centre less psi at the corner */
    int *vertex_corner;     /* [corners] parallel to the mesh's vertex_cell */
    double *resting;        /* [vertices] the flux left at rest round an extremum of psi */
    double *flux;           /* [edges] the flow's, less what rests */
} gf_fan;

gf_status gf_fan_allocate(gf_fan *fan, const gf_solute *solute, gf_error *error);

/* `borrowed` is NULL, or holds gf_fan_bytes(). */
void gf_fan_update(gf_fan *fan, const gf_flow *flow, void *borrowed);

static inline size_t gf_fan_bytes(const gf_mesh *mesh)
{
    return (size_t)mesh->corners * (sizeof(gf_triangle) + sizeof(double));
}

#endif
