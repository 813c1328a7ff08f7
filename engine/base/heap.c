#include "engine/base/heap.h"

bool gf_heap_create(gf_pool *pool, gf_heap *heap, int bound, const double *key)
{
    *heap = (gf_heap){.key = key};
    return GF_OWN(pool, heap->items, bound + 1) && GF_OWN(pool, heap->slot, bound);
}

static void put(gf_heap *heap, int item, int slot)
{
    heap->items[slot] = item;
    heap->slot[item] = slot;
}

void gf_heap_offer(gf_heap *heap, int item)
{
    int slot = heap->slot[item] ? heap->slot[item] : ++heap->count;
    for (; slot > 1 && heap->key[item] < heap->key[heap->items[slot / 2]]; slot /= 2)
        put(heap, heap->items[slot / 2], slot);
    put(heap, item, slot);
}

int gf_heap_take(gf_heap *heap)
{
    const int *items = heap->items;
    const int first = items[1], last = items[heap->count--];
    int slot = 1;
    while (slot <= heap->count / 2) {
        int child = 2 * slot;
        child += child < heap->count && heap->key[items[child + 1]] < heap->key[items[child]];
        if (heap->key[last] <= heap->key[items[child]])
            break;
        put(heap, items[child], slot);
        slot = child;
    }
    put(heap, last, slot);
    heap->slot[first] = 0;
    return first;
}
