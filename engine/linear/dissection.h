/* A fill-reducing order of the faces, from the geometry alone.
 *
 * With the unknowns on the faces, the faces between two sets of cells are a separator as they
 * stand. So halve the cells, number the faces between the halves last, and go on in each half. The
 * first halvings give patches of a few hundred cells, and the faces between patches are the
 * skeleton. The further halvings of a patch are its tree of fronts. */
#ifndef GF_DISSECTION_H
#define GF_DISSECTION_H

#include "engine/mesh/volumes.h"

/* A set of cells, and the rows that it eliminates: the faces between its halves or, if it has no
 * halves, all that it shares with no other set. */
typedef struct gf_node {
    int first_cell, cell_count; /* in the dissection's `cells` */
    int first_row, row_count;
    int second; /* the node of its second half, or 0; its first half is the next node */
} gf_node;

typedef struct gf_dissection {
    int *row;   /* [faces] the patches' rows come first */
    int *cells; /* [cells] */
    int inner_rows, patches;
    int *patch_start; /* [patches + 1] into `nodes`; a patch starts with its root */
    gf_node *nodes;
} gf_dissection;

/* False if memory runs out. Then too, the caller frees `nodes`. */
bool gf_dissect(gf_pool *pool, const gf_volumes *volumes, gf_dissection *dissection);

#endif
