/* Tidies the vertices: drops the unused, merges the equal, and moves them to the origin. */
#include "engine/mesh/build.h"

#include <stdlib.h>

/* A side below this share of its cell's longest has no direction worth the name. */
static const double NEGLIGIBLE_SIDE = 1e-9;

int *gf_sets_create(int count)
{
    int *sets = NULL;
    if (GF_NEW(sets, count))
        for (int k = 0; k < count; k++)
            sets[k] = k;
    return sets;
}

bool gf_sets_join(int *sets, int a, int b)
{
    a = gf_set_root(sets, a);
    b = gf_set_root(sets, b);
    if (a < b)
        sets[b] = a;
    else
        sets[a] = b;
    return a != b;
}

/* `number` gives each vertex's new number, or -1 for one that no cell uses. */
static void renumber(gf_build *build, const int *number)
{
    gf_mesh *mesh = build->mesh;
    for (int j = 0; j < mesh->corners; j++)
        mesh->corner_vertex[j] = number[mesh->corner_vertex[j]];
    for (int k = 0; k < build->draft->member_count; k++) {
        gf_member *member = &build->draft->members[k];
        if (build->draft->groups[member->group].of_cells)
            continue;
        member->from = member->from < 0 ? -1 : number[member->from];
        member->to = member->to < 0 ? -1 : number[member->to];
    }
}

gf_status gf_build_drop_unused(gf_build *build)
{
    gf_mesh *mesh = build->mesh;
    int *number = NULL;
    if (!GF_NEW(number, mesh->vertices))
        return gf_no_memory(build->error);
    for (int j = 0; j < mesh->corners; j++)
        number[mesh->corner_vertex[j]] = 1;
    int used = 0;
    for (int v = 0; v < mesh->vertices; v++) {
        mesh->vertex[used] = mesh->vertex[v];
        number[v] = number[v] ? used++ : -1;
    }
    if (used < mesh->vertices)
        renumber(build, number);
    mesh->vertices = used;
    free(number);
    return GF_OK;
}

static void drop_repeated_corners(gf_mesh *mesh)
{
    int *vertex = mesh->corner_vertex;
    int kept = 0;
    for (int cell = 0, j = 0; cell < mesh->cells; cell++) {
        const int first = kept;
        for (; j < mesh->cell_start[cell + 1]; j++)
            if (kept == first || vertex[j] != vertex[kept - 1])
                vertex[kept++] = vertex[j];
        if (kept > first + 1 && vertex[kept - 1] == vertex[first])
            kept--;
        mesh->cell_start[cell] = first;
    }
    mesh->cell_start[mesh->cells] = mesh->corners = kept;
}

gf_status gf_build_merge(gf_build *build, int *sets)
{
    for (int v = 0; v < build->mesh->vertices; v++)
        sets[v] = gf_set_root(sets, v);
    renumber(build, sets);
    drop_repeated_corners(build->mesh);
    return gf_build_drop_unused(build);
}

gf_status gf_build_shift(gf_build *build)
{
    gf_mesh *mesh = build->mesh;
    gf_point low = {INFINITY, INFINITY};
    for (int cell = 0; cell < mesh->cells; cell++)
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
            const gf_point at = gf_corner_point(mesh, j);
            if (!(fabs(at.x) <= GF_MAX_COORDINATE && fabs(at.y) <= GF_MAX_COORDINATE))
                return gf_fail(build->error, GF_BAD_INPUT,
                               "%s has a corner at x = %g, y = %g, but coordinates must be numbers "
                               "within %g of 0",
                               gf_build_accuse(build, cell).text, at.x, at.y, GF_MAX_COORDINATE);
            low = (gf_point){gf_min(low.x, at.x), gf_min(low.y, at.y)};
        }
    for (int v = 0; v < mesh->vertices; v++)
        mesh->vertex[v] = gf_minus(mesh->vertex[v], low);
    mesh->origin = low;
    return GF_OK;
}

static double side_squared(const gf_mesh *mesh, int cell, int corner)
{
    const gf_point side = gf_minus(gf_side_end(mesh, cell, corner), gf_corner_point(mesh, corner));
    return gf_dot(side, side);
}

gf_status gf_build_collapse_sides(gf_build *build)
{
    const gf_mesh *mesh = build->mesh;
    int *sets = gf_sets_create(mesh->vertices);
    if (!sets)
        return gf_no_memory(build->error);
    const double round_off = gf_mesh_round_off(mesh);
    for (int cell = 0; cell < mesh->cells; cell++) {
        double longest = 0;
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
            longest = gf_max(longest, side_squared(mesh, cell, j));
        const double least = gf_max(NEGLIGIBLE_SIDE * sqrt(longest), round_off);
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
            if (side_squared(mesh, cell, j) <= least * least)
                gf_sets_join(sets, mesh->corner_vertex[j],
                             mesh->corner_vertex[gf_next_corner(mesh, cell, j)]);
    }
    const gf_status status = gf_build_merge(build, sets);
    free(sets);
    return status;
}
