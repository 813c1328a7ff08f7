/* Warnings of a `where` that is likely to select other edges than its author meant. */
#ifndef GF_PLACE_REVIEW_H
#define GF_PLACE_REVIEW_H

#include "engine/model/problem.h"
#include "engine/model/selection.h"

/* Empty when zeroed, but for the first four. */
typedef struct gf_place_review {
    const gf_problem *problem; /* with every boundary's edges assigned */
    const gf_selection *selection;
    gf_warnings *warnings;
    gf_pool *pool;
    int *leaving, *arriving; /* [vertices] one more than the last boundary edge seen to do so */
    int crossing, coarse;    /* how many have been warned of */
} gf_place_review;

/* Reviews the selection, which is that of boundary `entry`. False without memory. */
bool gf_review_place(gf_place_review *review, int entry);

#endif
