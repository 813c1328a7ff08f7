/* Solves a symmetric positive definite system on the faces, given as one matrix a cell.
 *
 * Static condensation goes on from cells to patches of cells, on threads; CHOLMOD factorises what
 * is left on the faces between the patches. Given the whole system, it would spend nine tenths of
 * its time on the overhead of supernodes a few rows wide, and on one thread. */
#ifndef GF_SOLVER_H
#define GF_SOLVER_H

#include "engine/mesh/volumes.h"

typedef struct gf_solver gf_solver;

/* Borrows the volumes. */
gf_status gf_solver_create(gf_pool *pool, const gf_volumes *volumes, int threads,
                           gf_solver **solver, gf_error *error);

/* Writes the matrix that couples the sides of `cell`: its lower triangle, row by row. It is called
 * once for each cell, from any of the solver's threads. */
typedef void gf_cell_matrix(void *context, int cell, double *matrix);

gf_status gf_solver_factorise(gf_solver *solver, gf_cell_matrix *cell_matrix, void *context,
                              gf_error *error);

/* Lends the memory of the factors until the next factorisation. NULL, with the factors intact, if
 * it holds less than `bytes`. */
void *gf_solver_lend(gf_solver *solver, size_t bytes);

/* The right-hand side goes in, and the solution comes out, at values[row[face]]. */
typedef struct gf_solver_vector {
    const int *row;
    double *values;
} gf_solver_vector;

gf_solver_vector gf_solver_get_vector(gf_solver *solver);
gf_status gf_solver_solve(gf_solver *solver, gf_error *error);

#endif
