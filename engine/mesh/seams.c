/* Closes seams: places where cells meet but do not share their vertices, either because each has
 * its own copy or because a coarse cell leaves out the nodes that hang on its side. A seam left
 * open would be a wall that the user never asked for. It shows as boundary, so only the boundary
 * is searched. */
#include "engine/mesh/build.h"

#include <stdlib.h>

/* Points this share of the nearby cells' thickness apart are one: files round their coordinates. */
static const double SAME_PLACE = 1e-3;
/* Nor may a vertex reach further than this share of a boundary edge that ends at it. */
static const double SHARE_OF_EDGE = 1e-2;
/* A gap up to this many times the reach stays open, but is reported. */
static const double SUSPECT_GAP = 30;
/* A gap up to this share of the reach is closed without a word. */
static const double SILENT_GAP = 0.1;

typedef struct rim {
    gf_pool pool;
    double *reach;    /* [vertices] within which another point is the same; 0 off the boundary */
    gf_box_tree tree; /* of the boundary vertices, each as wide as a suspect gap */
} rim;

static bool rim_create(const gf_mesh *mesh, rim *outer)
{
    if (!GF_OWN(&outer->pool, outer->reach, mesh->vertices))
        return false;
    const double round_off = gf_mesh_round_off(mesh);
    int count = 0;
    for (int k = 0; k < mesh->boundary_edges; k++) {
        const gf_edge *edge = &mesh->edge[mesh->boundary_edge[k]];
        const double length = gf_length(gf_edge_normal(mesh, mesh->boundary_edge[k]));
        const double thickness = gf_cell_thickness(mesh, edge->cell[0]);
        const double reach =
            gf_max(gf_min(SAME_PLACE * thickness, SHARE_OF_EDGE * length), round_off);
        for (int end = 0; end < 2; end++) {
            double *own = &outer->reach[edge->vertex[end]];
            count += *own == 0;
            *own = *own == 0 ? reach : gf_min(*own, reach);
        }
    }
    if (!gf_box_tree_create(&outer->pool, &outer->tree, count))
        return false;
    for (int v = 0, k = 0; v < mesh->vertices; v++)
        if (outer->reach[v] > 0)
            outer->tree.leaves[k++] =
                (gf_boxed){gf_box_round(mesh->vertex[v], SUSPECT_GAP * outer->reach[v]), v};
    gf_box_tree_sort(&outer->tree);
    return true;
}

/* Returns how many vertices it joined to others; `example` is one of them. */
static int join_copies(const gf_mesh *mesh, const rim *outer, int *sets, int *example)
{
    int joined = 0;
    for (int v = 0; v < mesh->vertices; v++) {
        if (outer->reach[v] == 0 || sets[v] != v)
            continue;
        gf_box_search search;
        gf_box_search_start(&search, &outer->tree, gf_box_round(mesh->vertex[v], 0));
        for (int other = gf_box_search_next(&search); other >= 0;
             other = gf_box_search_next(&search)) {
            const double gap = gf_length(gf_minus(mesh->vertex[other], mesh->vertex[v]));
            if (gap <= gf_min(outer->reach[v], outer->reach[other]) &&
                gf_sets_join(sets, v, other) && joined++ == 0)
                *example = v;
        }
    }
    return joined;
}

gf_status gf_build_weld(gf_build *build, bool *changed)
{
    gf_mesh *mesh = build->mesh;
    rim outer = {0};
    int *sets = gf_sets_create(mesh->vertices);
    gf_status status = sets && rim_create(mesh, &outer) ? GF_OK : gf_no_memory(build->error);
    int example = 0;
    const int joined = status == GF_OK ? join_copies(mesh, &outer, sets, &example) : 0;
    *changed = joined > 0;
    if (*changed) {
        const gf_point at = gf_plus(mesh->origin, mesh->vertex[example]);
        gf_warn(&mesh->warnings, "merged-nodes",
                "The mesh has nodes in the same place as others (%d, the first at x = %.9g, "
                "y = %.9g). They were merged, so fluid crosses between their cells.",
                joined, at.x, at.y);
        status = gf_build_merge(build, sets);
    }
    gf_pool_free(&outer.pool);
    free(sets);
    return status;
}

typedef struct hanging_node {
    int side, vertex;
    double along; /* the side, from 0 to 1 */
} hanging_node;

typedef struct hanging_list {
    hanging_node *nodes;
    size_t count, room;
    bool reported_closed, reported_open;
} hanging_list;

static bool has_vertex(const gf_mesh *mesh, int cell, int vertex)
{
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
        if (mesh->corner_vertex[j] == vertex)
            return true;
    return false;
}

static void report_gap(gf_mesh *mesh, hanging_list *list, int vertex, double gap, bool closed)
{
    bool *reported = closed ? &list->reported_closed : &list->reported_open;
    const gf_point at = gf_plus(mesh->origin, mesh->vertex[vertex]);
    if (!*reported)
        gf_warn(&mesh->warnings, closed ? "closed-gap" : "narrow-gap",
                "The mesh node at x = %.9g, y = %.9g is %.3g from the side of another cell. %s",
                at.x, at.y, gap,
                closed ? "It was taken to lie on that side, so fluid crosses there."
                       : "No fluid crosses that gap. If the cells should touch, save the mesh with "
                         "more digits.");
    *reported = true;
}

static bool find_hanging(gf_mesh *mesh, const rim *outer, const gf_edge *edge, hanging_list *list)
{
    const gf_point a = mesh->vertex[edge->vertex[0]], b = mesh->vertex[edge->vertex[1]];
    const gf_point side = gf_minus(b, a);
    const double side_reach =
        gf_max(SAME_PLACE * gf_cell_thickness(mesh, edge->cell[0]), gf_mesh_round_off(mesh));
    gf_box_search search;
    gf_box_search_start(&search, &outer->tree, gf_box_of_segment(a, b, 0));
    for (int v = gf_box_search_next(&search); v >= 0; v = gf_box_search_next(&search)) {
        const gf_point offset = gf_minus(mesh->vertex[v], a);
        const double along = gf_dot(offset, side) / gf_dot(side, side);
        const double gap = fabs(gf_cross(side, offset)) / gf_length(side);
        const double reach = gf_min(outer->reach[v], side_reach);
        const bool inside = along > 0 && along < 1;
        const double distance =
            inside ? gap : gf_length(gf_minus(mesh->vertex[v], along <= 0 ? a : b));
        if (distance > SUSPECT_GAP * reach || has_vertex(mesh, edge->cell[0], v))
            continue;
        const bool hangs = inside && gap <= reach;
        if (!hangs || gap > SILENT_GAP * reach)
            report_gap(mesh, list, v, distance, hangs);
        if (!hangs)
            continue;
        if (!GF_RESERVE(list->nodes, list->room, list->count + 1))
            return false;
        list->nodes[list->count++] = (hanging_node){edge->corner[0], v, along};
    }
    return true;
}

static int compare_hanging(const void *left, const void *right)
{
    const hanging_node *a = left, *b = right;
    if (a->side != b->side)
        return a->side < b->side ? -1 : 1;
    return (a->along > b->along) - (a->along < b->along);
}

static bool insert_corners(gf_mesh *mesh, hanging_list *list)
{
    int *vertex = NULL;
    const size_t total = (size_t)mesh->corners + list->count;
    if (total > GF_MAX_ITEMS || !GF_NEW(vertex, total))
        return false;
    qsort(list->nodes, list->count, sizeof *list->nodes, compare_hanging);
    size_t next = 0;
    int count = 0;
    for (int cell = 0, j = 0; cell < mesh->cells; cell++) {
        mesh->cell_start[cell] = count;
        for (; j < mesh->cell_start[cell + 1]; j++) {
            vertex[count++] = mesh->corner_vertex[j];
            while (next < list->count && list->nodes[next].side == j)
                vertex[count++] = list->nodes[next++].vertex;
        }
    }
    free(mesh->corner_vertex);
    mesh->corner_vertex = vertex;
    mesh->cell_start[mesh->cells] = mesh->corners = count;
    return true;
}

gf_status gf_build_insert_hanging(gf_build *build, bool *changed)
{
    gf_mesh *mesh = build->mesh;
    rim outer = {0};
    hanging_list list = {0};
    bool fits = rim_create(mesh, &outer);
    for (int k = 0; fits && k < mesh->boundary_edges; k++)
        fits = find_hanging(mesh, &outer, &mesh->edge[mesh->boundary_edge[k]], &list);
    *changed = list.count > 0;
    if (fits && *changed)
        fits = insert_corners(mesh, &list);
    free(list.nodes);
    gf_pool_free(&outer.pool);
    return fits ? GF_OK : gf_no_memory(build->error);
}
