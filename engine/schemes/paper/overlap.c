/* Sutherland-Hodgman clipping. It needs a convex window, but keeps the winding number of any
 * subject, and takes no decision that round-off could upset. A cell that is not convex is clipped
 * to as the triangles of its fan. */
#include "engine/schemes/paper/overlap.h"

#include <stdlib.h>

enum { MANY_POINTS = 24 }; /* a polygon with more is cut down as it descends the tree */
enum { MOST_NEAR = 64 };
static const double REACH = 1.9;      /* times the size of a cell, on each side of it */
static const double SLIVER = 1e-13;   /* of a cell's area */
static const double STRAIGHT = 1e-14; /* the sine of an angle that is only round-off */

/* A polygon within the work space. Its points are the last ones in use there. */
typedef struct piece {
    size_t first, count;
} piece;

typedef struct search {
    const gf_overlaps *overlaps;
    gf_points *space;
    gf_overlap_found *found;
    void *context;
} search;

static bool is_convex(const gf_mesh *mesh, int cell)
{
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
        const int k = gf_next_corner(mesh, cell, j), l = gf_next_corner(mesh, cell, k);
        const gf_point turn = gf_corner_point(mesh, k);
        const gf_point in = gf_minus(turn, gf_corner_point(mesh, j));
        const gf_point out = gf_minus(gf_corner_point(mesh, l), turn);
        if (gf_cross(in, out) < -STRAIGHT * gf_length(in) * gf_length(out))
            return false;
    }
    return true;
}

static gf_box reach_of(gf_box box)
{
    const gf_point margin = gf_times(REACH, gf_box_size(box));
    return (gf_box){gf_minus(box.low, margin), gf_plus(box.high, margin)};
}

static bool list_near_cells(gf_overlaps *overlaps)
{
    size_t capacity = 0;
    for (int cell = 0; cell < overlaps->tree.count; cell++) {
        const size_t first = overlaps->near_start[cell];
        if (!GF_RESERVE(overlaps->near, capacity, first + MOST_NEAR))
            return false;
        gf_box_search nearby;
        gf_box_search_start(&nearby, &overlaps->tree, reach_of(overlaps->box[cell]));
        size_t count = 0;
        int next = gf_box_search_next(&nearby);
        for (; next >= 0 && count < MOST_NEAR; next = gf_box_search_next(&nearby))
            overlaps->near[first + count++] = next;
        overlaps->near_start[cell + 1] = next < 0 ? first + count : first;
    }
    return true;
}

static void release(void *object)
{
    gf_overlaps *overlaps = object;
    free(overlaps->near);
}

bool gf_overlaps_create(gf_overlaps *overlaps, const gf_solute *solute)
{
    gf_pool *pool = solute->problem->pool;
    const gf_mesh *mesh = solute->problem->mesh;
    overlaps->problem = solute->problem;
    overlaps->capacity = solute->capacity;
    if (!(gf_pool_defer(pool, release, overlaps) &&
          gf_box_tree_create(pool, &overlaps->tree, mesh->cells) &&
          GF_OWN(pool, overlaps->convex, mesh->cells) && GF_OWN(pool, overlaps->box, mesh->cells) &&
          GF_OWN(pool, overlaps->near_start, mesh->cells + 1)))
        return false;
    for (int cell = 0; cell < mesh->cells; cell++) {
        const gf_box box = gf_box_of_cell(mesh, cell);
        overlaps->tree.leaves[cell] = (gf_boxed){box, cell};
        overlaps->box[cell] = box;
        overlaps->convex[cell] = is_convex(mesh, cell);
    }
    gf_box_tree_sort(&overlaps->tree);
    return list_near_cells(overlaps);
}

static gf_box bounds_of(const gf_points *space, piece polygon)
{
    const gf_point *point = space->point + polygon.first;
    gf_box bounds = {point[0], point[0]};
    for (size_t i = 1; i < polygon.count; i++)
        bounds = gf_box_with(bounds, point[i]);
    return bounds;
}

static double area_of(const gf_points *space, piece polygon)
{
    const gf_point *point = space->point + polygon.first;
    double twice = 0;
    for (size_t i = 2; i < polygon.count; i++)
        twice += gf_cross(gf_minus(point[i - 1], point[0]), gf_minus(point[i], point[0]));
    return twice / 2;
}

/* The part of `polygon`, which lies within `bounds`, to the left of the line from a to b. */
static inline piece clip(gf_points *space, piece polygon, const gf_box *bounds, gf_point a,
                         gf_point b)
{
    const gf_point along = gf_minus(b, a);
    const gf_point farthest_right = {along.y > 0 ? bounds->high.x : bounds->low.x,
                                     along.x > 0 ? bounds->low.y : bounds->high.y};
    if (polygon.count < 3 || gf_cross(along, gf_minus(farthest_right, a)) >= 0)
        return polygon;
    piece kept = {polygon.first + polygon.count, 0};
    if (!gf_points_reserve(space, kept.first + 2 * polygon.count))
        return kept;

    const gf_point *in = space->point + polygon.first;
    gf_point *out = space->point + kept.first;
    gf_point last = in[polygon.count - 1];
    double last_side = gf_cross(along, gf_minus(last, a));
    for (size_t i = 0; i < polygon.count; i++) {
        const gf_point next = in[i];
        const double side = gf_cross(along, gf_minus(next, a));
        if ((side >= 0) != (last_side >= 0))
            out[kept.count++] =
                gf_plus(last, gf_times(last_side / (last_side - side), gf_minus(next, last)));
        out[kept.count] = next;
        kept.count += side >= 0;
        last = next;
        last_side = side;
    }
    return kept;
}

static piece clip_to_window(gf_points *space, piece polygon, const gf_box *bounds,
                            const gf_point *window, int sides)
{
    for (int i = 0; i < sides; i++)
        polygon = clip(space, polygon, bounds, window[i], window[(i + 1) % sides]);
    return polygon;
}

static double area_in_cell(const search *s, piece polygon, const gf_box *bounds, int cell)
{
    const gf_mesh *mesh = s->overlaps->problem->mesh;
    const bool convex = s->overlaps->convex[cell];
    const int end = mesh->cell_start[cell + 1];
    gf_point a = mesh->vertex[mesh->corner_vertex[end - 1]];
    double area = 0;
    for (int j = mesh->cell_start[cell]; j < end; j++) {
        const gf_point b = gf_corner_point(mesh, j);
        if (convex) {
            polygon = clip(s->space, polygon, bounds, a, b);
        } else {
            const gf_point triangle[] = {a, b, mesh->centre[cell]};
            area += area_of(s->space, clip_to_window(s->space, polygon, bounds, triangle, 3));
        }
        a = b;
    }
    return convex ? area_of(s->space, polygon) : area;
}

static void measure(const search *s, piece polygon, const gf_box *bounds, int cell)
{
    const gf_problem *problem = s->overlaps->problem;
    const double share = area_in_cell(s, polygon, bounds, cell) / problem->mesh->area[cell];
    if (fabs(share) > SLIVER)
        s->found(s->context, cell, share * s->overlaps->capacity[cell]);
}

/* Boxes that only touch hold no area in common. */
static inline bool boxes_overlap(const gf_box *a, const gf_box *b)
{
    return gf_min(gf_min(a->high.x - b->low.x, b->high.x - a->low.x),
                  gf_min(a->high.y - b->low.y, b->high.y - a->low.y)) > 0;
}

/* Looks through the tree's leaves from `begin` up to `end`. */
static void visit(const search *s, piece polygon, gf_box bounds, int begin, int end)
{
    const gf_box_tree *tree = &s->overlaps->tree;
    while (begin < end) {
        const int middle = begin + (end - begin) / 2;
        const gf_box *all = &tree->bounds[middle];
        if (!boxes_overlap(all, &bounds))
            return;
        if (polygon.count > MANY_POINTS) {
            const gf_point box[] = {
                all->low, {all->high.x, all->low.y}, all->high, {all->low.x, all->high.y}};
            polygon = clip_to_window(s->space, polygon, &bounds, box, 4);
            if (polygon.count < 3)
                return;
            bounds = bounds_of(s->space, polygon);
        }
        if (boxes_overlap(&tree->leaves[middle].box, &bounds))
            measure(s, polygon, &bounds, tree->leaves[middle].item);
        visit(s, polygon, bounds, begin, middle);
        begin = middle + 1;
    }
}

/* Returns false, having done nothing, if the cell has no list or the polygon is out of its reach.
 */
static bool visit_near(const search *s, piece polygon, const gf_box *bounds, int cell)
{
    const gf_overlaps *o = s->overlaps;
    if (o->near_start[cell] == o->near_start[cell + 1] ||
        !gf_box_holds(reach_of(o->box[cell]), *bounds))
        return false;
    int met[MOST_NEAR] = {0}, count = 0;
    for (size_t i = o->near_start[cell]; i < o->near_start[cell + 1]; i++) {
        met[count] = o->near[i];
        count += boxes_overlap(&o->box[o->near[i]], bounds);
    }
    for (int i = 0; i < count; i++)
        measure(s, polygon, bounds, met[i]);
    return true;
}

void gf_overlaps_find(const gf_overlaps *overlaps, gf_points *polygon, int hint,
                      gf_overlap_found *found, void *context)
{
    const search s = {overlaps, polygon, found, context};
    const piece whole = {0, polygon->count};
    if (whole.count < 3)
        return;
    const gf_box bounds = bounds_of(polygon, whole);
    if (!visit_near(&s, whole, &bounds, hint))
        visit(&s, whole, bounds, 0, overlaps->tree.count);
}
