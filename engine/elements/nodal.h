/* Conforming elements, bilinear on rectangles and linear on triangles, for
 *
 *     d c - div(tensor grad c) = load,
 *
 * with one unknown at each vertex and no flux through the boundary. The test functions sum to 1, so
 * the solution holds all of the load's mass. It need not stay within any bounds. */
#ifndef GF_NODAL_H
#define GF_NODAL_H

#include "engine/base/pool.h"
#include "engine/mesh/mesh.h"

typedef struct gf_nodal gf_nodal;

/* Borrows the mesh. */
gf_status gf_nodal_create(gf_pool *pool, const gf_mesh *mesh, gf_nodal **nodal, gf_error *error);

/* capacity[cells] is d, integrated over the cell. tensor[cells] is borrowed, or NULL. */
gf_status gf_nodal_factorise(gf_nodal *nodal, const double *capacity, const gf_tensor *tensor,
                             gf_error *error);

/* Replaces load[vertices], the integrals against the test functions, with the solution. */
gf_status gf_nodal_solve(gf_nodal *nodal, double *load, gf_error *error);

/* The integral of grad c . tensor grad c. */
double gf_nodal_energy(const gf_nodal *nodal, const double *values);

#endif
