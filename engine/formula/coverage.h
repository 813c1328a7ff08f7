/* Where on a mesh a formula is not 0, and its means there. Bounds over runs of cells pass over the
 * rest, so a small source on a large mesh costs little. */
#ifndef GF_COVERAGE_H
#define GF_COVERAGE_H

#include "engine/formula/bound.h"
#include "engine/formula/quadrature.h"
#include "engine/mesh/boxes.h"

typedef struct gf_coverage {
    const gf_mesh *mesh;
    gf_box *boxes; /* a binary tree over the cells in their order; node n has 2n and 2n + 1 */
    int count;
    int *cell;     /* [count] ascending */
    double *value; /* [count] */
} gf_coverage;

/* False if memory runs out. */
bool gf_coverage_create(gf_pool *pool, gf_coverage *coverage, const gf_mesh *mesh);

/* Lists the cells where the formula may be other than 0 during `times`, for any c. `value` is NaN
 * unless the formula is known to be constant there. */
void gf_coverage_find(gf_coverage *coverage, gf_formula *formula, gf_range times);

/* Lists those cells with their means at `time`. Warnings are about the input `key`. */
void gf_coverage_average(gf_coverage *coverage, gf_formula *formula, double time, const char *key,
                         gf_warnings *warnings);

/* The same, into means[cells]. */
gf_status gf_cell_means(gf_formula *formula, const gf_mesh *mesh, double time, double *means,
                        const char *key, gf_warnings *warnings, gf_error *error);

/* Over a box of the mesh. The directions are x, y and t. */
const gf_bound *gf_bound_in_box(gf_formula *formula, const gf_mesh *mesh, gf_box box,
                                gf_range times, gf_range c);

/* Adds the warning constant-formula: the formula of `key` is `value` wherever it is used. */
void gf_warn_constant(gf_warnings *warnings, const char *key, double value, const char *where);

#endif
