#include "engine/model/selection.h"

#include "engine/field/field.h"

#include <stdio.h>
#include <string.h>

/* An edge is on a side of the bounding box if both ends are this close to it, relative to the
 * edge's length. Mesh files round their coordinates. */
#define SIDE_TOLERANCE 1e-4
/* A formula's bounds hold only to round-off, so boxes grow by this share of their coordinates. */
#define BOX_ROUND_OFF 1e-12

static const gf_side sides[] = {{"left", "least x", {-1, 0}},
                                {"right", "greatest x", {1, 0}},
                                {"bottom", "least y", {0, -1}},
                                {"top", "greatest y", {0, 1}}};

static void release(void *selection)
{
    gf_formula_destroy(((gf_selection *)selection)->condition);
}

bool gf_selection_create(gf_pool *pool, gf_selection *selection, const gf_mesh *mesh)
{
    *selection = (gf_selection){.groups = gf_index_groups(pool, mesh, false)};
    return selection->groups && gf_pool_defer(pool, release, selection) &&
           gf_rim_create(pool, &selection->rim, mesh) &&
           GF_OWN(pool, selection->edges, mesh->boundary_edges) &&
           GF_OWN(pool, selection->selected, mesh->boundary_edges);
}

double gf_condition_at(const gf_selection *selection, gf_point at)
{
    return gf_formula_value(selection->condition, gf_plus(selection->rim.mesh->origin, at), 0, 0);
}

static gf_range widened(double low, double high)
{
    const double margin = BOX_ROUND_OFF * gf_max(fabs(low), fabs(high));
    return (gf_range){low - margin, high + margin};
}

gf_range gf_condition_within(const gf_selection *selection, gf_box box)
{
    const gf_point origin = selection->rim.mesh->origin;
    const gf_point low = gf_plus(origin, box.low), high = gf_plus(origin, box.high);
    return gf_formula_bound(selection->condition, widened(low.x, high.x), widened(low.y, high.y),
                            (gf_range){0, 0});
}

/* Swaps with the first of the missed ones, so that those stay together. */
static void add_edge(gf_selection *selection, int index)
{
    selection->edges[selection->count + selection->missed] = selection->edges[selection->count];
    selection->edges[selection->count++] = index;
    selection->selected[index] = true;
}

static void select_group(gf_selection *selection, const gf_group *group)
{
    for (int i = 0; i < group->count; i++) {
        const int index = gf_rim_index(&selection->rim, group->members[i]);
        if (index >= 0)
            add_edge(selection, index);
    }
}

static void select_side(gf_selection *selection)
{
    const gf_rim *rim = &selection->rim;
    const gf_point outward = selection->side->outward;
    const double farthest =
        gf_max(gf_dot(outward, rim->extent.low), gf_dot(outward, rim->extent.high));
    for (int i = 0; i < rim->tree.count; i++) {
        const double nearer =
            gf_min(gf_dot(outward, gf_rim_end(rim, i, 0)), gf_dot(outward, gf_rim_end(rim, i, 1)));
        if (farthest - nearer <= SIDE_TOLERANCE * gf_length(gf_rim_normal(rim, i)))
            add_edge(selection, i);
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

static bool may_hold(void *selection, gf_box box)
{
    return !gf_range_is_only(gf_condition_within(selection, box), 0);
}

static gf_status select_by_condition(gf_selection *selection, const char *where, gf_error *error)
{
    const gf_mesh *mesh = selection->rim.mesh;
    gf_status status = gf_formula_create(where, "xy", &selection->condition, error);
    /* A mesh's groups often go by number, and a wrong one must not select everything. */
    const bool number = strspn(where, "0123456789") == strlen(where);
    if (status == GF_OK && number && mesh->group_count > 0)
        status = gf_fail(error, GF_BAD_INPUT, "it uses neither");
    if (status != GF_OK)
        return status == GF_BAD_INPUT ? unknown_place(mesh, where, error) : status;
    gf_box_search search;
    gf_box_search_start(&search, &selection->rim.tree, selection->rim.extent);
    for (int i; (i = gf_box_search_where(&search, may_hold, selection)) >= 0;) {
        const gf_point middle = gf_edge_midpoint(mesh, mesh->boundary_edge[i]);
        const double value = gf_condition_at(selection, middle);
        if (value == 1)
            add_edge(selection, i);
        else if (value == 0)
            selection->edges[selection->count + selection->missed++] = i;
        else
            return gf_fail(error, GF_BAD_INPUT,
                           "must be a condition, such as \"x < 10\", but is %g at (%.10g, %.10g)",
                           value, mesh->origin.x + middle.x, mesh->origin.y + middle.y);
    }
    return GF_OK;
}

static gf_status refuse_nothing(const gf_selection *selection, const char *where, gf_error *error)
{
    if (selection->side)
        return gf_fail(error, GF_BAD_INPUT,
                       "\"%s\" selects no edge of the boundary: none has both ends at the %s. On "
                       "a turned or curved outline, use a formula or a group of the mesh",
                       where, selection->side->extreme);
    return gf_fail(error, GF_BAD_INPUT, "\"%s\" selects no edge of the boundary%s", where,
                   selection->condition ? ": it holds at the middle of none" : "");
}

gf_status gf_select(gf_selection *selection, const char *where, gf_error *error)
{
    for (int k = 0; k < selection->count; k++)
        selection->selected[selection->edges[k]] = false;
    gf_formula_destroy(selection->condition);
    selection->condition = NULL;
    selection->side = NULL;
    selection->count = selection->missed = 0;
    /* A group of the mesh wins over a side of the same name. */
    const int group = gf_name_index_find(selection->groups, where);
    for (size_t i = 0; group < 0 && i < GF_COUNT(sides); i++)
        if (strcmp(sides[i].name, where) == 0)
            selection->side = &sides[i];
    gf_status status = GF_OK;
    if (group >= 0)
        select_group(selection, &selection->rim.mesh->groups[group]);
    else if (selection->side)
        select_side(selection);
    else
        status = select_by_condition(selection, where, error);
    return status == GF_OK && selection->count == 0 ? refuse_nothing(selection, where, error)
                                                    : status;
}
