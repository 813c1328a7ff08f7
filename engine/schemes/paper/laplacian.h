/* A graph Laplacian: in each cell K that is not grounded, the sum over its neighbours L of
 * weight / 2 x (p_K - p_L) is given. What one cell sends, the other receives. */
#ifndef GF_LAPLACIAN_H
#define GF_LAPLACIAN_H

#include "engine/linear/solver.h"

typedef struct gf_laplacian {
    const gf_volumes *volumes;
    gf_solver *solver;
    bool factorised; /* the caller clears this on changing `weight` or `grounded` */

    /* The caller fills these. */
    double *weight;    /* [faces] positive */
    bool *grounded;    /* [cells] where the potential is 0: at least one in each part of the mesh */
    double *potential; /* [cells] on entry to the solve, what must flow out of each other cell */
} gf_laplacian;

/* `volumes` is borrowed. */
gf_status gf_laplacian_create(gf_pool *pool, gf_laplacian *laplacian, const gf_volumes *volumes,
                              int threads, gf_error *error);

gf_status gf_laplacian_solve(gf_laplacian *laplacian, gf_error *error);

/* What flows from cell[0] to cell[1] of an inner face, once solved. */
double gf_laplacian_flow(const gf_laplacian *laplacian, int face);

#endif
