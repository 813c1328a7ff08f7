/* Memory that all ends at one time, such as all that a simulation sets up. What takes its arrays
 * from a pool needs no destructor, whether or not it was built to the end. */
#ifndef GF_POOL_H
#define GF_POOL_H

#include "engine/base/base.h"

/* Empty when zeroed. It is used by one thread at a time. */
typedef struct gf_pool {
    struct gf_pooled *items;
    size_t count, capacity;
} gf_pool;

/* As gf_allocate() and GF_NEW(). */
void *gf_pool_allocate(gf_pool *pool, size_t count, size_t size);
#define GF_OWN(pool, pointer, count) \
    (((pointer) = gf_pool_allocate(pool, (size_t)(count), sizeof *(pointer))) != NULL)

/* For what grows, or belongs to a library: has `release` called on `object` before any of the
 * pool's memory goes. Call it before there is anything to release. False if memory runs out. */
bool gf_pool_defer(gf_pool *pool, void (*release)(void *), void *object);

/* Leaves it empty. */
void gf_pool_free(gf_pool *pool);

#endif
