#include "engine/model/places.h"

#include "engine/field/regions.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* An edge is on a side of the bounding box if both ends are this close to it, relative to the
 * edge's length. Mesh files round their coordinates. */
#define SIDE_TOLERANCE 1e-4

static const struct {
    const char *name;
    gf_point outward;
} sides[] = {{"left", {-1, 0}}, {"right", {1, 0}}, {"bottom", {0, -1}}, {"top", {0, 1}}};

static void select_side(const gf_mesh *mesh, gf_point outward, bool *selected)
{
    double farthest = -INFINITY;
    for (int v = 0; v < mesh->vertices; v++)
        farthest = gf_max(farthest, gf_dot(outward, mesh->vertex[v]));
    for (int i = 0; i < mesh->boundary_edges; i++) {
        const int e = mesh->boundary_edge[i], *ends = mesh->edge[e].vertex;
        const double nearer =
            gf_min(gf_dot(outward, mesh->vertex[ends[0]]), gf_dot(outward, mesh->vertex[ends[1]]));
        selected[e] = farthest - nearer <= SIDE_TOLERANCE * gf_length(gf_edge_normal(mesh, e));
    }
}

static gf_status unknown_place(const gf_mesh *mesh, const char *where, gf_error *error)
{
    char names[300] = "";
    for (int g = 0; g < mesh->group_count; g++) {
        const size_t used = strlen(names), room = sizeof names - used;
        if (!mesh->groups[g].of_cells && strlen(mesh->groups[g].name) + 2 < room)
            snprintf(names + used, room, "%s%s", used ? ", " : "", mesh->groups[g].name);
    }
    return gf_fail(error, GF_BAD_INPUT,
                   "\"%s\" is not left, right, bottom or top, nor a group of edges (the mesh has "
                   "%s), nor a formula in x and y (%s)",
                   where, *names ? names : "none", error->message);
}

static gf_status select_by_formula(const gf_mesh *mesh, const char *where, bool *selected,
                                   gf_error *error)
{
    gf_formula *formula = NULL;
    gf_status status = gf_formula_create(where, "xy", &formula, error);
    /* A mesh's groups often go by number, and a wrong one must not select everything. */
    const bool number = strspn(where, "0123456789") == strlen(where);
    if (status == GF_OK && number && mesh->group_count > 0)
        status = gf_fail(error, GF_BAD_INPUT, "it uses neither");
    if (status == GF_BAD_INPUT)
        status = unknown_place(mesh, where, error);
    for (int i = 0; status == GF_OK && i < mesh->boundary_edges; i++) {
        const gf_point at = gf_boundary_midpoint(mesh, i);
        const double value = gf_formula_value(formula, at, 0, 0);
        selected[mesh->boundary_edge[i]] = value != 0;
        if (value != 0 && value != 1)
            status = gf_fail(error, GF_BAD_INPUT,
                             "must be a condition, such as \"x < 10\", but is %g at (%.10g, %.10g)",
                             value, at.x, at.y);
    }
    gf_formula_destroy(formula);
    return status;
}

/* Marks selected[edges]. A group of the mesh wins over a side of the same name. */
static gf_status select_edges(const gf_mesh *mesh, gf_name_index *groups, const char *where,
                              bool *selected, gf_error *error)
{
    const int place = gf_name_index_find(groups, where);
    const gf_group *group = place < 0 ? NULL : &mesh->groups[place];
    for (int i = 0; group && i < group->count; i++)
        selected[group->members[i]] = true;
    if (group)
        return GF_OK;
    for (size_t i = 0; i < GF_COUNT(sides); i++) {
        if (strcmp(sides[i].name, where) == 0) {
            select_side(mesh, sides[i].outward, selected);
            return GF_OK;
        }
    }
    return select_by_formula(mesh, where, selected, error);
}

static gf_status claim_edges(gf_problem *problem, gf_name_index *groups, int entry, bool *selected,
                             gf_warnings *warnings, gf_error *error)
{
    const gf_mesh *mesh = problem->mesh;
    const char *where = problem->input->boundaries[entry].where;
    gf_status status = select_edges(mesh, groups, where, selected, error);
    int claimed = 0, taken_over = 0;
    for (int i = 0; status == GF_OK && i < mesh->boundary_edges; i++) {
        if (!selected[mesh->boundary_edge[i]])
            continue;
        selected[mesh->boundary_edge[i]] = false;
        taken_over += problem->boundary_of[i] >= 0;
        problem->boundary_of[i] = entry;
        claimed++;
    }
    if (status == GF_OK && claimed == 0)
        status = gf_fail(error, GF_BAD_INPUT, "\"%s\" selects no edge of the boundary", where);
    if (status != GF_OK)
        gf_blame(error, "/boundaries/%d/where", entry);
    else if (taken_over)
        gf_warn(warnings, "boundaries-overlap",
                "Boundary %d (%s) takes over %d edges from the boundaries listed before it.", entry,
                where, taken_over);
    return status;
}

gf_status gf_places_assign(gf_problem *problem, gf_warnings *warnings, gf_error *error)
{
    const gf_mesh *mesh = problem->mesh;
    bool *selected = NULL;
    if (!GF_NEW(problem->boundary_of, mesh->boundary_edges) || !GF_NEW(selected, mesh->edges))
        return gf_no_memory(error);
    for (int i = 0; i < mesh->boundary_edges; i++)
        problem->boundary_of[i] = -1;
    gf_name_index *groups = gf_index_groups(mesh, false);
    gf_status status = groups ? GF_OK : gf_no_memory(error);
    for (int entry = 0; status == GF_OK && entry < (int)problem->input->boundary_count; entry++)
        status = claim_edges(problem, groups, entry, selected, warnings, error);
    gf_name_index_destroy(groups);
    free(selected);
    return status;
}
