/* A binary heap of the numbers below some bound, the one with the least key first. */
#ifndef GF_HEAP_H
#define GF_HEAP_H

#include "engine/base/pool.h"

typedef struct gf_heap {
    const double *key; /* [bound] borrowed */
    int *items;        /* [bound + 1] from 1 on */
    int *slot;         /* [bound] in `items`, or 0 */
    int count;
} gf_heap;

/* False if memory runs out. */
bool gf_heap_create(gf_pool *pool, gf_heap *heap, int bound, const double *key);

/* Adds an item, or moves up one whose key has fallen. */
void gf_heap_offer(gf_heap *heap, int item);

/* Removes the first item of a heap that is not empty. */
int gf_heap_take(gf_heap *heap);

#endif
