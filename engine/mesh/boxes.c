/* The tree is implicit: a range of leaves is its middle leaf and the two ranges beside it. */
#include "engine/mesh/boxes.h"

bool gf_box_tree_create(gf_pool *pool, gf_box_tree *tree, int count)
{
    *tree = (gf_box_tree){.count = count};
    return GF_OWN(pool, tree->leaves, count) && GF_OWN(pool, tree->bounds, count);
}

static double position(const gf_boxed *leaf, bool along_x)
{
    return along_x ? leaf->box.low.x + leaf->box.high.x : leaf->box.low.y + leaf->box.high.y;
}

static int middle_of(gf_box_range range)
{
    return range.begin + (range.end - range.begin) / 2;
}

/* Hoare's selection. Its pivots are scattered, since outlines come sorted there and back. */
static void select_middle(gf_boxed *leaves, gf_box_range range, bool along_x)
{
    const int middle = middle_of(range);
    uint64_t scatter = (uint64_t)range.end;
    for (int low = range.begin, high = range.end - 1; low < high;) {
        scatter = scatter * 6364136223846793005U + 1442695040888963407U;
        const int chosen = low + (int)(scatter >> 33U) % (high - low + 1);
        const double pivot = position(&leaves[chosen], along_x);
        int i = low, j = high;
        while (i <= j) {
            while (position(&leaves[i], along_x) < pivot)
                i++;
            while (position(&leaves[j], along_x) > pivot)
                j--;
            if (i <= j) {
                const gf_boxed swapped = leaves[i];
                leaves[i++] = leaves[j];
                leaves[j--] = swapped;
            }
        }
        if (j < middle)
            low = i;
        if (middle < i)
            high = j;
    }
}

static void push(gf_box_search *search, int begin, int end)
{
    if (begin < end)
        search->stack[search->depth++] = (gf_box_range){begin, end};
}

void gf_box_tree_sort(gf_box_tree *tree)
{
    gf_box_search walk = {0};
    push(&walk, 0, tree->count);
    while (walk.depth > 0) {
        const gf_box_range range = walk.stack[--walk.depth];
        gf_box bound = tree->leaves[range.begin].box;
        gf_box middles = gf_box_round(gf_plus(bound.low, bound.high), 0);
        for (int k = range.begin + 1; k < range.end; k++) {
            const gf_box box = tree->leaves[k].box;
            bound = gf_box_union(bound, box);
            middles = gf_box_with(middles, gf_plus(box.low, box.high));
        }
        const gf_point spread = gf_box_size(middles);
        select_middle(tree->leaves, range, spread.x > spread.y);
        const int middle = middle_of(range);
        tree->bounds[middle] = bound;
        push(&walk, range.begin, middle);
        push(&walk, middle + 1, range.end);
    }
}

void gf_box_search_start(gf_box_search *search, const gf_box_tree *tree, gf_box box)
{
    search->tree = tree;
    search->box = box;
    search->depth = 0;
    push(search, 0, tree->count);
}

static inline int next_where(gf_box_search *search, gf_box_test *wanted, void *context)
{
    while (search->depth > 0) {
        const gf_box_range range = search->stack[--search->depth];
        const int middle = middle_of(range);
        if (!wanted(context, search->tree->bounds[middle]))
            continue;
        push(search, range.begin, middle);
        push(search, middle + 1, range.end);
        if (wanted(context, search->tree->leaves[middle].box))
            return search->tree->leaves[middle].item;
    }
    return -1;
}

static bool meets(void *sought, gf_box box)
{
    const gf_box *other = sought;
    return box.low.x <= other->high.x && other->low.x <= box.high.x && box.low.y <= other->high.y &&
           other->low.y <= box.high.y;
}

int gf_box_search_next(gf_box_search *search)
{
    return next_where(search, meets, &search->box);
}

int gf_box_search_where(gf_box_search *search, gf_box_test *wanted, void *context)
{
    return next_where(search, wanted, context);
}

static double range_gap(const gf_box_tree *tree, gf_box_range range, gf_point at)
{
    return range.begin < range.end ? gf_box_squared_gap(tree->bounds[middle_of(range)], at)
                                   : INFINITY;
}

double gf_box_tree_nearest(const gf_box_tree *tree, gf_point at)
{
    gf_box_search walk;
    gf_box_search_start(&walk, tree, gf_box_round(at, 0));
    double nearest = INFINITY;
    while (walk.depth > 0) {
        const gf_box_range range = walk.stack[--walk.depth];
        if (range_gap(tree, range, at) >= nearest)
            continue;
        const int middle = middle_of(range);
        nearest = gf_min(nearest, gf_box_squared_gap(tree->leaves[middle].box, at));
        const gf_box_range halves[] = {{range.begin, middle}, {middle + 1, range.end}};
        const bool nearer = range_gap(tree, halves[1], at) < range_gap(tree, halves[0], at);
        push(&walk, halves[!nearer].begin, halves[!nearer].end);
        push(&walk, halves[nearer].begin, halves[nearer].end);
    }
    return nearest;
}
