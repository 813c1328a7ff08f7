/* Who is next to whom. */
#include "engine/mesh/build.h"

#include <stdlib.h>

/* Until the edges are found, vertex_cell holds the corners at each vertex rather than the cells. */
static void list_corners(gf_mesh *mesh, int *corner_cell)
{
    int *start = mesh->vertex_start;
    for (int j = 0; j < mesh->corners; j++)
        start[mesh->corner_vertex[j]]++;
    for (int v = 0; v < mesh->vertices; v++)
        start[v + 1] += start[v];
    for (int cell = mesh->cells - 1; cell >= 0; cell--)
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
            mesh->vertex_cell[--start[mesh->corner_vertex[j]]] = j;
            corner_cell[j] = cell;
        }
}

typedef struct neighbours {
    int twin;  /* the side that runs the other way, or -1 */
    int rival; /* another that runs the same way as the side or its twin, or -1 */
} neighbours;

/* Searches round the end with fewer cells, so that the hub of a fan costs nothing. */
static neighbours find_neighbours(const gf_mesh *mesh, const int *corner_cell, int side)
{
    const int *start = mesh->vertex_start, *vertex = mesh->corner_vertex;
    const int a = vertex[side], b = vertex[gf_next_corner(mesh, corner_cell[side], side)];
    const int hub = start[a + 1] - start[a] <= start[b + 1] - start[b] ? a : b;
    const int far = hub == a ? b : a;
    neighbours found = {-1, -1};
    for (int k = start[hub]; k < start[hub + 1]; k++) {
        const int corner = mesh->vertex_cell[k], cell = corner_cell[corner];
        int other = gf_previous_corner(mesh, cell, corner);
        if (vertex[gf_next_corner(mesh, cell, corner)] == far)
            other = corner;
        else if (vertex[other] != far)
            continue;
        if (vertex[other] == b && found.twin < 0)
            found.twin = other;
        else if (other != side)
            found.rival = other;
    }
    return found;
}

static gf_status refuse_fold(gf_build *build, int cell, int other)
{
    const gf_cell_name first = gf_build_accuse(build, cell);
    return gf_fail(build->error, GF_BAD_INPUT,
                   "%s and %s overlap, on the same side of an edge that they share: the mesh is "
                   "tangled there, or a cell is listed twice",
                   first.text, gf_build_accuse(build, other).text);
}

static gf_status number_edges(gf_build *build, const int *corner_cell)
{
    gf_mesh *mesh = build->mesh;
    mesh->edges = 0;
    for (int j = 0; j < mesh->corners; j++)
        mesh->corner_edge[j] = -1;
    for (int j = 0; j < mesh->corners; j++) {
        if (mesh->corner_edge[j] >= 0)
            continue;
        const neighbours found = find_neighbours(mesh, corner_cell, j);
        if (found.rival >= 0) {
            const bool same_way = mesh->corner_vertex[found.rival] == mesh->corner_vertex[j];
            return refuse_fold(build, corner_cell[same_way ? j : found.twin],
                               corner_cell[found.rival]);
        }
        if (found.twin >= 0)
            mesh->corner_edge[found.twin] = mesh->edges;
        mesh->corner_edge[j] = mesh->edges++;
    }
    return GF_OK;
}

static gf_status fill_edges(gf_build *build)
{
    gf_mesh *mesh = build->mesh;
    if (!GF_OWN(&mesh->connections, mesh->edge, mesh->edges) ||
        !GF_OWN(&mesh->connections, mesh->boundary_edge, 2 * mesh->edges - mesh->corners))
        return gf_no_memory(build->error);
    for (int cell = 0, met = 0; cell < mesh->cells; cell++)
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
            gf_edge *edge = &mesh->edge[mesh->corner_edge[j]];
            if (mesh->corner_edge[j] < met) {
                edge->cell[1] = cell;
                edge->corner[1] = j;
                continue;
            }
            const int end = mesh->corner_vertex[gf_next_corner(mesh, cell, j)];
            *edge = (gf_edge){{cell, -1}, {j, -1}, {mesh->corner_vertex[j], end}};
            met++;
        }
    mesh->boundary_edges = 0;
    for (int e = 0; e < mesh->edges; e++)
        if (mesh->edge[e].cell[1] < 0)
            mesh->boundary_edge[mesh->boundary_edges++] = e;
    return GF_OK;
}

gf_status gf_build_connect(gf_build *build)
{
    gf_mesh *mesh = build->mesh;
    gf_pool_free(&mesh->connections);
    int *corner_cell = NULL;
    if (!GF_OWN(&mesh->connections, mesh->vertex_start, mesh->vertices + 1) ||
        !GF_OWN(&mesh->connections, mesh->vertex_cell, mesh->corners) ||
        !GF_OWN(&mesh->connections, mesh->corner_edge, mesh->corners) ||
        !GF_NEW(corner_cell, mesh->corners))
        return gf_no_memory(build->error);
    list_corners(mesh, corner_cell);
    const gf_status status = number_edges(build, corner_cell);
    for (int k = 0; k < mesh->corners; k++)
        mesh->vertex_cell[k] = corner_cell[mesh->vertex_cell[k]];
    free(corner_cell);
    return status == GF_OK ? fill_edges(build) : status;
}

/* Parts are numbered in the order of their first cells. */
gf_status gf_build_parts(gf_build *build)
{
    gf_mesh *mesh = build->mesh;
    int *part = mesh->part = gf_sets_create(mesh->cells);
    if (!part)
        return gf_no_memory(build->error);
    for (int e = 0; e < mesh->edges; e++)
        if (mesh->edge[e].cell[1] >= 0)
            gf_sets_join(part, mesh->edge[e].cell[0], mesh->edge[e].cell[1]);
    /* Each cell points at itself or at a lower one, which has its number by then. */
    for (int cell = 0; cell < mesh->cells; cell++)
        part[cell] = part[cell] == cell ? mesh->parts++ : part[part[cell]];
    return GF_OK;
}
