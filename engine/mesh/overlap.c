/* Finds cells that overlap without sharing an edge.
 *
 * Every cell is anticlockwise and every inner edge has one cell on each side, so the number of
 * cells over a point changes only across the boundary. Any overlap therefore reaches a boundary
 * edge from within. It is enough to draw each boundary edge a little way into its own cell, and to
 * see that no other cell meets it. */
#include "engine/mesh/build.h"

/* How far an edge is drawn towards its cell's centre. */
static const double INSET = 1e-5;

typedef struct segment {
    gf_point from, to;
} segment;

static segment inset_edge(const gf_mesh *mesh, const gf_edge *edge)
{
    const gf_point centre = mesh->centre[edge->cell[0]];
    const gf_point a = mesh->vertex[edge->vertex[0]], b = mesh->vertex[edge->vertex[1]];
    return (segment){gf_plus(a, gf_times(INSET, gf_minus(centre, a))),
                     gf_plus(b, gf_times(INSET, gf_minus(centre, b)))};
}

static bool meets_triangle(segment line, const gf_point corner[3])
{
    double enters = 0, leaves = 1;
    for (int k = 0; k < 3; k++) {
        const gf_point side = gf_minus(corner[(k + 1) % 3], corner[k]);
        const double from = gf_cross(side, gf_minus(line.from, corner[k]));
        const double to = gf_cross(side, gf_minus(line.to, corner[k]));
        if (from < 0 && to < 0)
            return false;
        if (from < 0)
            enters = gf_max(enters, from / (from - to));
        if (to < 0)
            leaves = gf_min(leaves, from / (from - to));
    }
    return enters < leaves;
}

static bool meets_cell(const gf_mesh *mesh, int cell, segment line)
{
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
        const gf_point triangle[3] = {mesh->centre[cell], gf_corner_point(mesh, j),
                                      gf_side_end(mesh, cell, j)};
        if (meets_triangle(line, triangle))
            return true;
    }
    return false;
}

/* A cell on the boundary that overlaps `cell`, or -1. */
static int find_intruder(const gf_mesh *mesh, const gf_box_tree *tree, int cell)
{
    gf_box_search search;
    gf_box_search_start(&search, tree, gf_box_of_cell(mesh, cell));
    for (int e = gf_box_search_next(&search); e >= 0; e = gf_box_search_next(&search)) {
        const gf_edge *edge = &mesh->edge[e];
        if (edge->cell[0] != cell && meets_cell(mesh, cell, inset_edge(mesh, edge)))
            return edge->cell[0];
    }
    return -1;
}

static gf_status check_cells(gf_build *build, gf_box_tree *tree)
{
    const gf_mesh *mesh = build->mesh;
    for (int k = 0; k < mesh->boundary_edges; k++) {
        const int e = mesh->boundary_edge[k];
        const segment line = inset_edge(mesh, &mesh->edge[e]);
        tree->leaves[k] = (gf_boxed){gf_box_of_segment(line.from, line.to, 0), e};
    }
    gf_box_tree_sort(tree);
    for (int cell = 0; cell < mesh->cells; cell++) {
        const int intruder = find_intruder(mesh, tree, cell);
        if (intruder < 0)
            continue;
        const gf_cell_name first = gf_build_accuse(build, cell);
        return gf_fail(build->error, GF_BAD_INPUT, "%s and %s overlap", first.text,
                       gf_build_accuse(build, intruder).text);
    }
    return GF_OK;
}

gf_status gf_build_check_overlap(gf_build *build)
{
    gf_pool pool = {0};
    gf_box_tree tree;
    const gf_status status = gf_box_tree_create(&pool, &tree, build->mesh->boundary_edges)
                                 ? check_cells(build, &tree)
                                 : gf_no_memory(build->error);
    gf_pool_free(&pool);
    return status;
}
