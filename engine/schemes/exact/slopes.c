#include "engine/schemes/exact/slopes.h"

/* Neighbours whose directions span less than this (a determinant over a squared trace) lie on a
 * line, and give a gradient along it only. */
#define COLLINEAR 1e-10

/* Each neighbour's equation is divided by its distance. */
static void build_stencil(gf_slopes *slopes, int cell)
{
    const gf_mesh *mesh = slopes->mesh;
    gf_tensor m = {0, 0, 0};
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
        slopes->neighbour[j] = gf_cell_across(mesh, cell, j);
        const gf_point d = gf_minus(mesh->centroid[slopes->neighbour[j]], mesh->centroid[cell]);
        const gf_point w = gf_dot(d, d) > 0 ? gf_times(1 / gf_dot(d, d), d) : d;
        m = (gf_tensor){m.xx + w.x * d.x, m.xy + w.x * d.y, m.yy + w.y * d.y};
        slopes->stencil[j] = w;
    }
    const double trace = m.xx + m.yy, determinant = gf_determinant(m);
    if (trace == 0)
        return;
    const bool full = determinant > COLLINEAR * trace * trace;
    const double scale = 1 / (full ? determinant : trace * trace);
    const gf_tensor inverse = full ? (gf_tensor){m.yy, -m.xy, m.xx} : m;
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
        slopes->stencil[j] = gf_times(scale, gf_tensor_times(inverse, slopes->stencil[j]));
}

bool gf_slopes_build(gf_pool *pool, gf_slopes *slopes, const gf_mesh *mesh, int threads)
{
    *slopes = (gf_slopes){.mesh = mesh, .threads = threads};
    if (!GF_OWN(pool, slopes->neighbour, mesh->corners) ||
        !GF_OWN(pool, slopes->stencil, mesh->corners) ||
        !GF_OWN(pool, slopes->range, mesh->vertices))
        return false;
    for (int cell = 0; cell < mesh->cells; cell++)
        build_stencil(slopes, cell);
    return true;
}

static gf_point limited_gradient(const gf_slopes *slopes, const double *concentration, int cell)
{
    const gf_mesh *mesh = slopes->mesh;
    const double value = concentration[cell];
    gf_point gradient = {0, 0};
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
        gradient = gf_plus(
            gradient, gf_times(concentration[slopes->neighbour[j]] - value, slopes->stencil[j]));
    gf_range allowed = GF_EMPTY_RANGE, rise = {0, 0};
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
        const int v = mesh->corner_vertex[j];
        allowed.low = gf_min(allowed.low, slopes->range[v].low);
        allowed.high = gf_max(allowed.high, slopes->range[v].high);
        rise =
            gf_range_with(rise, gf_dot(gradient, gf_minus(mesh->vertex[v], mesh->centroid[cell])));
    }
    double scale = 1;
    if (rise.high > allowed.high - value)
        scale = (allowed.high - value) / rise.high;
    if (scale * rise.low < allowed.low - value)
        scale = (allowed.low - value) / rise.low;
    return gf_times(scale, gradient);
}

void gf_slopes_find(gf_slopes *slopes, const double *concentration, gf_donor *donors)
{
    const gf_mesh *mesh = slopes->mesh;
#pragma omp parallel num_threads(slopes->threads)
    {
#pragma omp for
        for (int v = 0; v < mesh->vertices; v++) {
            gf_range range = GF_EMPTY_RANGE;
            for (int i = mesh->vertex_start[v]; i < mesh->vertex_start[v + 1]; i++)
                range = gf_range_with(range, concentration[mesh->vertex_cell[i]]);
            slopes->range[v] = range;
        }
#pragma omp for nowait
        for (int cell = 0; cell < mesh->cells; cell++)
            donors[cell] =
                (gf_donor){concentration[cell], limited_gradient(slopes, concentration, cell)};
    }
}
