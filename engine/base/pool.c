#include "engine/base/pool.h"

#include <stdlib.h>

struct gf_pooled {
    void (*release)(void *); /* NULL for plain memory */
    void *object;
};

bool gf_pool_defer(gf_pool *pool, void (*release)(void *), void *object)
{
    if (!GF_RESERVE(pool->items, pool->capacity, pool->count + 1))
        return false;
    pool->items[pool->count++] = (struct gf_pooled){release, object};
    return true;
}

void *gf_pool_allocate(gf_pool *pool, size_t count, size_t size)
{
    if (!gf_pool_defer(pool, NULL, NULL))
        return NULL;
    return pool->items[pool->count - 1].object = gf_allocate(count, size);
}

void gf_pool_free(gf_pool *pool)
{
    for (size_t i = pool->count; i-- > 0;)
        if (pool->items[i].release)
            pool->items[i].release(pool->items[i].object);
    for (size_t i = 0; i < pool->count; i++)
        if (!pool->items[i].release)
            free(pool->items[i].object);
    free(pool->items);
    *pool = (gf_pool){0};
}
