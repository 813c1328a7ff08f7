/* Sparse Cholesky factors of the skeleton, by CHOLMOD: analysed once, factorised many times. */
#ifndef GF_CHOLESKY_H
#define GF_CHOLESKY_H

#include "engine/linear/skeleton.h"

typedef struct gf_cholesky gf_cholesky;

/* Borrows `matrix`, whose order stands unless `reorder` is set. On failure too, the caller destroys
 * `*cholesky`. */
gf_status gf_cholesky_create(const gf_skeleton *matrix, bool reorder, gf_cholesky **cholesky,
                             gf_error *error);
void gf_cholesky_destroy(gf_cholesky *cholesky);

gf_status gf_cholesky_factorise(gf_cholesky *cholesky, gf_error *error);

/* Replaces the right-hand side `vector` with the solution. */
gf_status gf_cholesky_solve(gf_cholesky *cholesky, double *vector, gf_error *error);

/* Describes a pivot that is not positive. */
gf_status gf_not_definite(gf_error *error);

#endif
