/* The vertices that no eddy can go round: those of the mesh's outer boundary. But fluid that leaves
 * by a boundary of one pressure and comes back by it has gone round too, so the vertices within
 * such a boundary are not on the shore. */
#ifndef GF_SHORE_H
#define GF_SHORE_H

#include "engine/mesh/mesh.h"
#include "engine/model/problem.h"

typedef struct gf_shore {
    bool *outer; /* [vertices] on the boundary, and not that of a hole */
    int count;
    int *vertices; /* [count] */
} gf_shore;

/* False if memory runs out. */
bool gf_shore_find(gf_shore *shore, const gf_problem *problem);

#endif
