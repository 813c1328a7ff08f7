/* The lowest-order Raviart-Thomas velocity on the triangles that fan out from each cell's centre.
 *
 * Triangle j belongs to corner j. Its points 0, 1 and 2 are the centre, that corner and the next.
 * Side i lies opposite point i, so side 0 is the edge of the mesh. */
#ifndef GF_RAVIART_THOMAS_H
#define GF_RAVIART_THOMAS_H

#include "engine/mesh/mesh.h"
#include "engine/model/problem.h"

typedef struct gf_rt_triangle {
    double rate[3]; /* the flux out of each side, over twice the pore volume */
    int across[3];  /* the triangle behind each side, or -1 - (the index of the boundary edge) */
    int cell;
} gf_rt_triangle;

typedef struct gf_rt_velocity {
    const gf_problem *problem;
    const double *capacity;   /* [cells] */
    gf_rt_triangle *triangle; /* [corners] */
    double *share;            /* [corners] of the cell's area */
    double *psi;              /* [corners] scratch */
    double *net_outflow;      /* [cells] */
    double *speed;            /* [cells] the size of the mean Darcy flux, times the thickness */
} gf_rt_velocity;

/* `solute` is borrowed. False if memory runs out. */
bool gf_rt_create(gf_rt_velocity *rt, const gf_solute *solute);

/* Builds the field with the edge fluxes flux[edges]. Its divergence is constant in each cell, and
 * it reproduces every field of the form a + b x, with b a number. */
void gf_rt_update(gf_rt_velocity *rt, const double *flux);

#endif
