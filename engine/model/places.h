/* Which edges each of a case's boundaries holds. */
#ifndef GF_PLACES_H
#define GF_PLACES_H

#include "engine/mesh/mesh.h"
#include "engine/model/problem.h"

/* Hands each link on the boundary to the exchanger that holds it. */
gf_status gf_places_assign(gf_problem *problem, gf_warnings *warnings, gf_error *error);

/* The middle of boundary edge `index`, in the user's coordinates. */
static inline gf_point gf_boundary_midpoint(const gf_mesh *mesh, int index)
{
    return gf_plus(mesh->origin, gf_edge_midpoint(mesh, mesh->boundary_edge[index]));
}

#endif
