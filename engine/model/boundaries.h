/* The edges that each of a case's boundaries holds, and the values on them. */
#ifndef GF_BOUNDARIES_H
#define GF_BOUNDARIES_H

#include "engine/formula/quadrature.h"
#include "engine/model/problem.h"

/* Gives the links on the boundary their exchangers and profiles. */
gf_status gf_boundaries_assign(gf_problem *problem, gf_warnings *warnings, gf_error *error);

/* Leaves `*formula` NULL unless the field is one. */
gf_status gf_boundary_compile(const gf_field *field, const char *variables, gf_formula **formula,
                              gf_error *error);

/* The mean of a formula over boundary edge `index` and a span of time. */
double gf_boundary_mean(gf_quadrature *quadrature, gf_formula *formula, const gf_mesh *mesh,
                        int index, gf_range times);

/* Fails, with place and time, if the value there is not finite. */
gf_status gf_boundary_check(const gf_mesh *mesh, int index, double value, gf_range times,
                            gf_error *error);

/* Hands each link on the boundary to the exchanger that holds it. */
gf_status gf_places_assign(gf_problem *problem, gf_warnings *warnings, gf_error *error);

/* The middle of boundary edge `index`, in the user's coordinates. */
static inline gf_point gf_boundary_midpoint(const gf_mesh *mesh, int index)
{
    return gf_plus(mesh->origin, gf_edge_midpoint(mesh, mesh->boundary_edge[index]));
}

#endif
