/* The solver takes systems on the faces, so each face gets a potential too. The flow from a cell to
 * its side is weight x (p_cell - p_face), and p_cell is eliminated. */
#include "engine/schemes/paper/laplacian.h"

#include <string.h>

gf_status gf_laplacian_create(gf_pool *pool, gf_laplacian *laplacian, const gf_volumes *volumes,
                              int threads, gf_error *error)
{
    laplacian->volumes = volumes;
    if (!(GF_OWN(pool, laplacian->weight, volumes->faces) &&
          GF_OWN(pool, laplacian->grounded, volumes->cells) &&
          GF_OWN(pool, laplacian->potential, volumes->cells)))
        return gf_no_memory(error);
    return gf_solver_create(pool, volumes, threads, &laplacian->solver, error);
}

static double side_weight(const gf_laplacian *laplacian, int side)
{
    return laplacian->weight[laplacian->volumes->side_face[side]];
}

/* One over the sum of the cell's weights, or 0 where its potential is no unknown. */
static double coupling(const gf_laplacian *laplacian, int cell)
{
    const gf_volumes *volumes = laplacian->volumes;
    double sum = 0;
    for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++)
        sum += side_weight(laplacian, j);
    return laplacian->grounded[cell] ? 0 : 1 / sum;
}

static void cell_matrix(void *context, int cell, double *matrix)
{
    const gf_laplacian *laplacian = context;
    const int *start = laplacian->volumes->cell_start;
    const double share = coupling(laplacian, cell);
    for (int j = start[cell]; j < start[cell + 1]; j++)
        for (int k = start[cell]; k <= j; k++)
            *matrix++ = side_weight(laplacian, j) * ((k == j) - share * side_weight(laplacian, k));
}

gf_status gf_laplacian_solve(gf_laplacian *laplacian, gf_error *error)
{
    const gf_volumes *volumes = laplacian->volumes;
    if (!laplacian->factorised &&
        gf_solver_factorise(laplacian->solver, cell_matrix, laplacian, error) != GF_OK)
        return error->status;
    laplacian->factorised = true;
    const gf_solver_vector faces = gf_solver_get_vector(laplacian->solver);
    memset(faces.values, 0, (size_t)volumes->faces * sizeof *faces.values);
    for (int cell = 0; cell < volumes->cells; cell++) {
        const double outflow = coupling(laplacian, cell) * laplacian->potential[cell];
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++)
            faces.values[faces.row[volumes->side_face[j]]] += outflow * side_weight(laplacian, j);
    }
    const gf_status status = gf_solver_solve(laplacian->solver, error);
    for (int cell = 0; cell < volumes->cells; cell++) {
        double sum = laplacian->potential[cell];
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++)
            sum += side_weight(laplacian, j) * faces.values[faces.row[volumes->side_face[j]]];
        laplacian->potential[cell] = coupling(laplacian, cell) * sum;
    }
    return status;
}

double gf_laplacian_flow(const gf_laplacian *laplacian, int face)
{
    const int *cell = laplacian->volumes->face[face].cell;
    return laplacian->weight[face] / 2 *
           (laplacian->potential[cell[0]] - laplacian->potential[cell[1]]);
}
