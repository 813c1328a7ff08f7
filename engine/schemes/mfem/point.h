/* Follows a quadrature point through the Raviart-Thomas velocity of triangles and rectangles, in
 * closed form.
 *
 * With s_j the point's distance from side j, as a share of the largest in the cell, and F_j the
 * flux out of that side, ds_j/dt = (b_j s_j - F_j) / V. In a rectangle V is the capacity and b_j
 * the flux out of side j and the one opposite; in a triangle V is twice that, and b_j the flux out
 * of all three. Producers take their share of the point's mass as it passes through their cells. */
#ifndef GF_MFEM_POINT_H
#define GF_MFEM_POINT_H

#include "engine/mesh/mesh.h"

typedef struct gf_quadrature_point {
    int cell; /* -1 once it has left the domain */
    double s[4];
    double mass;
} gf_quadrature_point;

typedef struct gf_tracker {
    const gf_mesh *mesh;
    const double *capacity, *production; /* [cells] */
    const double *flux;                  /* [edges] */
    gf_sum *produced;                    /* [cells] mass */
    gf_sum *exported;                    /* [edges] mass */
} gf_tracker;

static inline int gf_side_count(const gf_mesh *mesh, int cell)
{
    return mesh->cell_start[cell + 1] - mesh->cell_start[cell];
}

/* The value at the point of the test function of the cell's corner i. */
static inline double gf_test_function(const gf_quadrature_point *point, int sides, int i)
{
    return sides == 3 ? point->s[(i + 1) % 3] : point->s[(i + 1) % 4] * point->s[(i + 2) % 4];
}

/* The point `along` of the way from a corner to the next of its cell. */
gf_quadrature_point gf_point_on_side(const gf_mesh *mesh, int cell, int corner, double along);

/* One that has crossed 100,000 sides stays where it is for the rest of the time. */
void gf_tracker_move(const gf_tracker *tracker, gf_quadrature_point *point, double duration);

#endif
