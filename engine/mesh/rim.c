#include "engine/mesh/rim.h"

bool gf_rim_create(gf_pool *pool, gf_rim *rim, const gf_mesh *mesh)
{
    rim->mesh = mesh;
    if (!gf_box_tree_create(pool, &rim->tree, mesh->boundary_edges))
        return false;
    rim->extent = gf_rim_box(rim, 0);
    for (int i = 0; i < mesh->boundary_edges; i++) {
        rim->tree.leaves[i] = (gf_boxed){gf_rim_box(rim, i), i};
        rim->extent = gf_box_union(rim->extent, rim->tree.leaves[i].box);
    }
    gf_box_tree_sort(&rim->tree);
    return true;
}

int gf_rim_index(const gf_rim *rim, int edge)
{
    const gf_mesh *mesh = rim->mesh;
    if (mesh->edge[edge].cell[1] >= 0)
        return -1;
    int low = 0;
    for (int high = mesh->boundary_edges - 1; low < high;) {
        const int middle = low + (high - low) / 2;
        if (mesh->boundary_edge[middle] < edge)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* How many edges but `skipped` a ray along an axis crosses, counted up to `enough`. */
static int crossings(const gf_rim *rim, gf_point from, gf_point direction, int skipped, int enough)
{
    const double far = gf_length(gf_box_size(rim->extent));
    gf_box_search search;
    gf_box_search_start(&search, &rim->tree,
                        gf_box_of_segment(from, gf_plus(from, gf_times(far, direction)), 0));
    int count = 0;
    for (int i; count < enough && (i = gf_box_search_next(&search)) >= 0;) {
        const gf_point a = gf_minus(gf_rim_end(rim, i, 0), from);
        const gf_point b = gf_minus(gf_rim_end(rim, i, 1), from);
        const bool ends_left = gf_cross(direction, b) > 0;
        count += i != skipped && (gf_cross(direction, a) > 0) != ends_left &&
                 (gf_cross(a, b) > 0) == ends_left;
    }
    return count;
}

bool gf_rim_encloses(const gf_rim *rim, gf_point at)
{
    return crossings(rim, at, (gf_point){1, 0}, -1, rim->tree.count) % 2 == 1;
}

bool gf_rim_is_outermost(const gf_rim *rim, int index, gf_point direction)
{
    const gf_point middle = gf_edge_midpoint(rim->mesh, rim->mesh->boundary_edge[index]);
    return crossings(rim, middle, direction, index, 1) == 0;
}
