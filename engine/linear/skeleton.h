/* The sparse matrix on the faces between patches. Each patch couples all the rows of its rim. */
#ifndef GF_SKELETON_H
#define GF_SKELETON_H

#include "engine/linear/fronts.h"

/* The lower triangle in sorted compressed columns.
 *
 * Each entry of a patch's lower triangle, column by column, has a place of its own in `value`, so
 * that patches can be condensed on any number of threads. Where two meet in one entry, the second
 * writes past the end of the matrix, and gf_skeleton_gather() adds it in. */
typedef struct gf_skeleton {
    int size, entries, spills;
    int *start;        /* [size + 1] */
    int *index;        /* [entries] */
    double *value;     /* [entries + spills] */
    int *patch_start;  /* [patches + 1] into `place` */
    int *place;        /* into `value` */
    int *spill_target; /* [spills] */
} gf_skeleton;

gf_status gf_skeleton_build(gf_pool *pool, gf_skeleton *skeleton, int size,
                            const gf_dissection *dissection, const gf_fronts *fronts,
                            gf_error *error);
void gf_skeleton_gather(gf_skeleton *skeleton);

#endif
