#include "engine/schemes/paper/raviart_thomas.h"

#include "engine/schemes/stream.h"

/* A smaller share of a cell's fluxes is round-off, and must not decide which way a point goes. */
static const double NO_FLUX = 1e-10;

static void link_cell(gf_rt_velocity *rt, int cell)
{
    const gf_mesh *mesh = rt->problem->mesh;
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
        const int next = gf_next_corner(mesh, cell, j);
        const gf_edge *edge = &mesh->edge[mesh->corner_edge[j]];
        const gf_point a = gf_minus(gf_corner_point(mesh, j), mesh->centre[cell]);
        const gf_point b = gf_minus(gf_corner_point(mesh, next), mesh->centre[cell]);
        rt->share[j] = gf_cross(a, b) / (2 * mesh->area[cell]);
        rt->triangle[j].cell = cell;
        rt->triangle[j].across[0] = edge->corner[edge->corner[0] == j];
        rt->triangle[j].across[1] = next;
        rt->triangle[next].across[2] = j;
    }
}

bool gf_rt_create(gf_rt_velocity *rt, const gf_solute *solute)
{
    gf_pool *pool = solute->problem->pool;
    const gf_mesh *mesh = solute->problem->mesh;
    rt->problem = solute->problem;
    rt->capacity = solute->capacity;
    if (!(GF_OWN(pool, rt->triangle, mesh->corners) && GF_OWN(pool, rt->share, mesh->corners) &&
          GF_OWN(pool, rt->psi, mesh->corners) && GF_OWN(pool, rt->net_outflow, mesh->cells) &&
          GF_OWN(pool, rt->speed, mesh->cells)))
        return false;
    for (int cell = 0; cell < mesh->cells; cell++)
        link_cell(rt, cell);
    for (int b = 0; b < mesh->boundary_edges; b++)
        rt->triangle[mesh->edge[mesh->boundary_edge[b]].corner[0]].across[0] = -1 - b;
    return true;
}

/* Each triangle takes its share of the net outflow. What is left of the sides' fluxes has a stream
 * function, whose differences are the fluxes through the spokes. */
static void update_cell(gf_rt_velocity *rt, const double *flux, int cell)
{
    const gf_mesh *mesh = rt->problem->mesh;
    const int first = mesh->cell_start[cell], end = mesh->cell_start[cell + 1];
    gf_rt_triangle *triangle = rt->triangle;

    double net = 0, gross = 0;
    for (int j = first; j < end; j++) {
        triangle[j].rate[0] = gf_corner_outflow(mesh, j, flux);
        net += triangle[j].rate[0];
        gross += fabs(triangle[j].rate[0]);
    }
    double *psi = rt->psi;
    gf_point moment = {0, 0};
    for (int j = first; j < end; j++) {
        psi[j] = triangle[j].rate[0] - rt->share[j] * net;
        const gf_point arm =
            gf_minus(gf_edge_midpoint(mesh, mesh->corner_edge[j]), mesh->centre[cell]);
        moment = gf_plus(moment, gf_times(psi[j], arm));
    }
    const gf_point mean = gf_times(1 / mesh->area[cell], moment);
    const double centre = gf_cell_stream(mesh, cell, mean, psi + first);

    /* Both sides of a spoke get the same number, so no point is passed to and fro. */
    for (int j = first; j < end; j++) {
        triangle[j].rate[2] = psi[j] - centre;
        triangle[triangle[j].across[2]].rate[1] = -triangle[j].rate[2];
    }
    for (int j = first; j < end; j++) {
        const double scale = 0.5 / (rt->share[j] * rt->capacity[cell]);
        for (int side = 0; side < 3; side++)
            triangle[j].rate[side] *= fabs(triangle[j].rate[side]) > NO_FLUX * gross ? scale : 0;
    }
    rt->net_outflow[cell] = net;
    rt->speed[cell] = gf_length(mean);
}

void gf_rt_update(gf_rt_velocity *rt, const double *flux)
{
#pragma omp parallel for num_threads(rt->problem->threads)
    for (int cell = 0; cell < rt->problem->mesh->cells; cell++)
        update_cell(rt, flux, cell);
}
