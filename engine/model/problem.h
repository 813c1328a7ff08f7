/* A case laid on its mesh: all that stays the same during a run. */
#ifndef GF_PROBLEM_H
#define GF_PROBLEM_H

#include "engine/formula/formula.h"
#include "engine/mesh/mesh.h"
#include "engine/scenario/scenario.h"

typedef struct gf_problem {
    const gf_scenario *input;
    int threads; /* fewer than the case allows, where the mesh is too small to gain from them */
    const gf_mesh *mesh;         /* the active cells */
    gf_mesh *subset;             /* owns that mesh when some cells are inactive */
    double *porosity;            /* [cells] */
    double *retardation;         /* [cells] */
    double *capacity;            /* [cells] porosity x retardation x area x thickness */
    double *initial;             /* [cells] */
    gf_tensor *permeability;     /* [cells] in the case's units; NULL in the transport model */
    gf_tensor *diffusion;        /* [cells]; NULL unless the case gives one */
    gf_location *well_location;  /* [well_count] */
    gf_location *probe_location; /* [probe_count] */
    int *boundary_of; /* [boundary_edges] the entry of input->boundaries that holds each, or -1 */
    /* [boundary_edges] the pressure there, or the volume that enters per time */
    double *boundary_value;
} gf_problem;

/* On failure too, the caller calls gf_problem_free(). */
gf_status gf_problem_build(gf_problem *problem, const gf_scenario *input, gf_warnings *warnings,
                           gf_error *error);
void gf_problem_free(gf_problem *problem);

/* Whether the viscosity, and with it the flow, depends on the concentration. */
static inline bool gf_case_coupled(const gf_scenario *input)
{
    return input->model == GF_MODEL_MISCIBLE && input->mobility_ratio != 1;
}

/* GF_OK unless the viscosity depends on `concentration` and that is no fraction. */
gf_status gf_check_fraction(const gf_scenario *input, double concentration, gf_error *error);

#endif
