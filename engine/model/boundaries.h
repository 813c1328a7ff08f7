/* The values on the edges that each of a case's boundaries holds. */
#ifndef GF_BOUNDARIES_H
#define GF_BOUNDARIES_H

#include "engine/model/problem.h"

/* Fills the problem's `boundary_of`, `boundary_value` and `inflow_formula`. */
gf_status gf_boundaries_assign(gf_problem *problem, gf_warnings *warnings, gf_error *error);

/* Fills concentration[boundary_edges] with what the boundaries give at `time`. */
gf_status gf_boundaries_concentration(const gf_problem *problem, double time, double *concentration,
                                      gf_error *error);

/* The boundary that holds boundary edge `index`, or NULL. */
static inline const gf_boundary *gf_boundary_at(const gf_problem *problem, int index)
{
    const int entry = problem->boundary_of[index];
    return entry < 0 ? NULL : &problem->input->boundaries[entry];
}

static inline bool gf_boundary_has_pressure(const gf_problem *problem, int index)
{
    const gf_boundary *boundary = gf_boundary_at(problem, index);
    return boundary && boundary->pressure.kind != GF_FIELD_UNSET;
}

static inline bool gf_boundary_is_fixed(const gf_problem *problem, int index)
{
    const gf_boundary *boundary = gf_boundary_at(problem, index);
    return boundary && boundary->fixed;
}

#endif
