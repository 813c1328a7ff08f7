#include "engine/schemes/paper/switch.h"

/* Shares of the largest concentration: the paper's bound on the change in a step, and how far a
 * filled cell may be from what is injected. */
static const double SETTLED = 1e-4, FILLED = 1e-2;
static const double TIE =
    1e-9; /* squared distances this close are equal, and ELLAM gets the cell */

static void fill_alpha(gf_switch *s, double value)
{
    for (int cell = 0; cell < s->problem->mesh->cells; cell++)
        s->alpha[cell] = value;
}

gf_status gf_switch_create(gf_switch *s, const gf_problem *problem, gf_switch_kind kind,
                           gf_error *error)
{
    gf_pool *pool = problem->pool;
    *s = (gf_switch){.problem = problem, .kind = kind, .time = NAN};
    const int links = problem->link_count - problem->volumes->boundary_faces;
    if (!(GF_OWN(pool, s->alpha, problem->mesh->cells) &&
          GF_OWN(pool, s->role, problem->input->well_count) &&
          gf_box_tree_create(pool, &s->injectors, links) &&
          gf_box_tree_create(pool, &s->producers, links)))
        return gf_no_memory(error);
    fill_alpha(s, 1);
    return GF_OK;
}

/* Fills the tree with the centres of the cells of the wells in that role. */
static void find_wells(const gf_switch *s, int role, gf_box_tree *tree)
{
    const gf_problem *problem = s->problem;
    tree->count = 0;
    for (size_t well = 0; well < problem->input->well_count; well++) {
        const gf_location *location = &problem->well_location[well];
        for (int i = 0; s->role[well] == role && i < location->count; i++)
            tree->leaves[tree->count++].box =
                gf_box_round(problem->mesh->centroid[location->cells[i]], 0);
    }
    gf_box_tree_sort(tree);
}

static void turn_on(gf_switch *s, double time)
{
    s->on = true;
    s->time = time;
    if (s->kind == GF_SWITCH_EVERYWHERE) {
        fill_alpha(s, 0);
        return;
    }
    find_wells(s, 1, &s->injectors);
    find_wells(s, -1, &s->producers);
    for (int cell = 0; cell < s->problem->mesh->cells; cell++) {
        const gf_point at = s->problem->mesh->centroid[cell];
        s->alpha[cell] = gf_box_tree_nearest(&s->injectors, at) >=
                         (1 - TIE) * gf_box_tree_nearest(&s->producers, at);
    }
}

bool gf_switch_before_step(gf_switch *s, const gf_step *step)
{
    bool changed = s->period != step->flow->period, injecting = false;
    s->period = step->flow->period;
    for (size_t well = 0; well < s->problem->input->well_count; well++) {
        const double rate = step->flow->exchange_rate[well];
        const signed char role = (signed char)((rate > 0) - (rate < 0));
        changed |= role != s->role[well];
        injecting |= role > 0;
        s->role[well] = role;
    }
    s->settled &= !changed;

    const bool on = injecting ? s->settled : s->kind == GF_SWITCH_EVERYWHERE;
    if (on == s->on)
        return false;
    if (on) {
        turn_on(s, step->time);
    } else {
        s->on = false;
        fill_alpha(s, 1);
    }
    return true;
}

static double largest_change_round(const gf_mesh *mesh, int cell, const double *old,
                                   const double *new)
{
    double largest = 0;
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
        const int vertex = mesh->corner_vertex[j];
        for (int i = mesh->vertex_start[vertex]; i < mesh->vertex_start[vertex + 1]; i++) {
            const int near = mesh->vertex_cell[i];
            largest = gf_max(largest, fabs(new[near] - old[near]));
        }
    }
    return largest;
}

void gf_switch_after_step(gf_switch *s, const gf_step *step, const double *old)
{
    if (s->kind == GF_SWITCH_NEVER || s->settled)
        return;
    const gf_mesh *mesh = s->problem->mesh;
    const double *new = step->concentration;
    const gf_flow *flow = step->flow;
    double scale = 0, change = 0, shortfall = 0;
    for (int cell = 0; cell < mesh->cells; cell++) {
        scale = gf_max(scale, fabs(new[cell]));
        if (flow->injection[cell] > 0) {
            const double injected = step->injected[cell] / flow->injection[cell];
            change = gf_max(change, largest_change_round(mesh, cell, old, new));
            shortfall = gf_max(shortfall, fabs(injected - new[cell]));
        }
    }
    s->settled = change <= SETTLED * scale && shortfall <= FILLED * scale;
}

void gf_switch_archive(gf_switch *s, gf_archive *archive)
{
    GF_ARCHIVE(archive, s->alpha, s->problem->mesh->cells);
    GF_ARCHIVE(archive, s->role, s->problem->input->well_count);
    GF_ARCHIVE(archive, &s->period, 1);
    GF_ARCHIVE(archive, &s->settled, 1);
    GF_ARCHIVE(archive, &s->on, 1);
    GF_ARCHIVE(archive, &s->time, 1);
}
