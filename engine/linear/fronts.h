/* The symbolic side of condensing the patches: which rows each front holds, and where they go.
 *
 * A front is the dense matrix of a node of the dissection. Its rows are the node's own, which it
 * eliminates, and then its rim: the faces that it shares with the cells outside, in rising order.
 */
#ifndef GF_FRONTS_H
#define GF_FRONTS_H

#include "engine/linear/dissection.h"

typedef struct gf_front {
    int rim_size;
    size_t rim;    /* where its rim starts in the arrays below */
    size_t factor; /* where its columns start in the factor */
} gf_front;

typedef struct gf_fronts {
    gf_front *front; /* parallel to the dissection's nodes */
    int *rim_row;    /* rows; see gf_fronts_separate() */
    int *rim_place;  /* places in the parent's front */
    int *side_place; /* [sides] the place of each side in its leaf's front */
    size_t factor_size;
    size_t scratch_size; /* for the fronts from any root down to a leaf */
} gf_fronts;

/* The length of a column of a front with `size` rows, and the number of its columns. */
static inline size_t gf_front_stride(int size)
{
    return ((size_t)size + 3) / 4 * 4;
}

/* False if memory runs out. Then too, the caller frees `rim_row` and `rim_place`. */
bool gf_fronts_build(gf_pool *pool, gf_fronts *fronts, const gf_volumes *volumes,
                     const gf_dissection *dissection);

/* Lets the patches work on a vector at the same time. Each skeleton row belongs to two of them; in
 * `rim_row` the second gets a twin of the row, as many rows further on as the skeleton has. */
bool gf_fronts_separate(gf_fronts *fronts, const gf_volumes *volumes,
                        const gf_dissection *dissection);

#endif
