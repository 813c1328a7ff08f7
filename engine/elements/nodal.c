#include "engine/elements/nodal.h"

#include "engine/linear/cholesky.h"

#include <string.h>

struct gf_nodal {
    const gf_mesh *mesh;
    const gf_tensor *tensor;
    gf_skeleton matrix;
    gf_cholesky *cholesky;
};

/* Adds `row` to the sorted end of a column that starts at `first`, unless it is there. */
static void add_row(gf_skeleton *matrix, int first, int row)
{
    int at = first;
    while (at < matrix->entries && matrix->index[at] < row)
        at++;
    if (at < matrix->entries && matrix->index[at] == row)
        return;
    memmove(matrix->index + at + 1, matrix->index + at,
            (size_t)(matrix->entries++ - at) * sizeof *matrix->index);
    matrix->index[at] = row;
}

static void release(void *nodal)
{
    gf_cholesky_destroy(((gf_nodal *)nodal)->cholesky);
}

gf_status gf_nodal_create(gf_pool *pool, const gf_mesh *mesh, gf_nodal **nodal, gf_error *error)
{
    if (!GF_OWN(pool, *nodal, 1) || !gf_pool_defer(pool, release, *nodal))
        return gf_no_memory(error);
    gf_nodal *self = *nodal;
    gf_skeleton *matrix = &self->matrix;
    const size_t most = (size_t)mesh->vertices + (size_t)mesh->edges + 2 * (size_t)mesh->cells;
    self->mesh = mesh;
    matrix->size = mesh->vertices;
    if (!GF_OWN(pool, matrix->start, mesh->vertices + 1) || !GF_OWN(pool, matrix->index, most) ||
        !GF_OWN(pool, matrix->value, most))
        return gf_no_memory(error);
    for (int v = 0; v < mesh->vertices; v++) {
        add_row(matrix, matrix->start[v], v);
        for (int i = mesh->vertex_start[v]; i < mesh->vertex_start[v + 1]; i++) {
            const int cell = mesh->vertex_cell[i];
            for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
                if (mesh->corner_vertex[j] > v)
                    add_row(matrix, matrix->start[v], mesh->corner_vertex[j]);
        }
        matrix->start[v + 1] = matrix->entries;
    }
    return gf_cholesky_create(matrix, true, &self->cholesky, error);
}

/* The mean over a cell of the product of the functions of its corners i and j. */
static double mean_product(int corners, int i, int j)
{
    if (corners == 3)
        return i == j ? 1.0 / 6 : 1.0 / 12;
    return i == j ? 1.0 / 9 : (i - j) % 2 ? 1.0 / 18 : 1.0 / 36;
}

/* A function's mean gradient is half the normal of the chord between its corner's neighbours, over
 * the area. A bilinear one also has a twist, +-(2 xi - 1)(2 eta - 1) / 4, whose mean gradient is 0.
 */
static void stiffness(const gf_nodal *nodal, int cell, double matrix[4][4])
{
    const gf_mesh *mesh = nodal->mesh;
    const int first = mesh->cell_start[cell], corners = mesh->cell_start[cell + 1] - first;
    const gf_tensor tensor = nodal->tensor ? nodal->tensor[cell] : (gf_tensor){0, 0, 0};
    gf_point normal[4];
    double twist = 0;
    for (int i = 0; i < corners; i++) {
        const gf_point chord = gf_minus(gf_corner_point(mesh, first + (i + 1) % corners),
                                        gf_corner_point(mesh, first + (i + corners - 1) % corners));
        normal[i] = (gf_point){chord.y / 2, -chord.x / 2};
        twist += corners == 4 ? gf_dot(normal[i], gf_tensor_times(tensor, normal[i])) / 12 : 0;
    }
    for (int i = 0; i < corners; i++)
        for (int j = 0; j < corners; j++)
            matrix[i][j] = (gf_dot(normal[i], gf_tensor_times(tensor, normal[j])) +
                            ((i - j) % 2 ? -twist : twist)) /
                           mesh->area[cell];
}

gf_status gf_nodal_factorise(gf_nodal *nodal, const double *capacity, const gf_tensor *tensor,
                             gf_error *error)
{
    const gf_mesh *mesh = nodal->mesh;
    gf_skeleton *matrix = &nodal->matrix;
    nodal->tensor = tensor;
    memset(matrix->value, 0, (size_t)matrix->entries * sizeof *matrix->value);
    for (int v = 0; v < mesh->vertices; v++) /* one that no cell has stands for itself */
        matrix->value[matrix->start[v]] = mesh->vertex_start[v] == mesh->vertex_start[v + 1];
    for (int cell = 0; cell < mesh->cells; cell++) {
        const int *vertex = mesh->corner_vertex + mesh->cell_start[cell];
        const int corners = mesh->cell_start[cell + 1] - mesh->cell_start[cell];
        double local[4][4];
        stiffness(nodal, cell, local);
        for (int k = 0; k < corners * corners; k++) {
            const int i = k / corners, j = k % corners;
            int at = matrix->start[vertex[j]];
            while (matrix->index[at] < vertex[i])
                at++;
            if (vertex[i] >= vertex[j])
                matrix->value[at] += capacity[cell] * mean_product(corners, i, j) + local[i][j];
        }
    }
    return gf_cholesky_factorise(nodal->cholesky, error);
}

gf_status gf_nodal_solve(gf_nodal *nodal, double *load, gf_error *error)
{
    return gf_cholesky_solve(nodal->cholesky, load, error);
}

double gf_nodal_energy(const gf_nodal *nodal, const double *values)
{
    const gf_mesh *mesh = nodal->mesh;
    double energy = 0;
    for (int cell = 0; cell < mesh->cells; cell++) {
        const int *vertex = mesh->corner_vertex + mesh->cell_start[cell];
        const int corners = mesh->cell_start[cell + 1] - mesh->cell_start[cell];
        double local[4][4];
        stiffness(nodal, cell, local);
        for (int i = 1; i < corners; i++)
            for (int j = 1; j < corners; j++)
                energy += (values[vertex[i]] - values[*vertex]) * local[i][j] *
                          (values[vertex[j]] - values[*vertex]);
    }
    return energy;
}
