/* Implicit first-order upwinding on the flow's face fluxes F. For each cell,
 *
 *     (capacity + dt (production + sum of F out)) c - dt (sum of F in, times c upstream)
 *         = capacity c_old + dt (what the links bring).
 *
 * Each column of the matrix sums to the capacity plus what leaves the domain, so mass is conserved
 * and no pivoting is needed. Only the entries that the flow's direction fills are stored: KLU then
 * finds the cells' order along the flow, and factorises nothing but the loops in it. */
#include "engine/schemes/scheme.h"

#include <suitesparse/klu.h>

typedef struct upwind {
    int *start, *row; /* the matrix by columns: [cells + 1], [cells + faces] */
    double *value;    /* [cells + faces] */
    klu_common common;
    klu_symbolic *order;
    klu_numeric *factors; /* for the flow `version` and the step `dt` */
    unsigned version;
    double dt;
} upwind;

static void drop_factors(void *state)
{
    upwind *scheme = state;
    klu_free_numeric(&scheme->factors, &scheme->common);
    klu_free_symbolic(&scheme->order, &scheme->common);
}

static gf_status create(const gf_solute *solute, void **state, gf_error *error)
{
    gf_pool *pool = solute->problem->pool;
    const gf_volumes *volumes = solute->problem->volumes;
    const size_t entries = (size_t)volumes->cells + (size_t)volumes->faces;
    upwind *scheme = NULL;
    if (!GF_OWN(pool, scheme, 1) || !gf_pool_defer(pool, drop_factors, scheme))
        return gf_no_memory(error);
    *state = scheme;
    klu_defaults(&scheme->common);
    scheme->common.scale = -1; /* scaling the rows would undo the dominance of the columns */
    if (!(GF_OWN(pool, scheme->start, volumes->cells + 1) && GF_OWN(pool, scheme->row, entries) &&
          GF_OWN(pool, scheme->value, entries)))
        return gf_no_memory(error);
    return GF_OK;
}

/* The column of a cell says where its fluid goes. Returns the end of its entries. */
static int assemble_column(upwind *scheme, const gf_step *step, int cell)
{
    const gf_volumes *volumes = step->volumes;
    const int diagonal = scheme->start[cell];
    int end = diagonal + 1;
    double leaving = step->dt * step->flow->production[cell];
    for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++) {
        const int f = volumes->side_face[j];
        const double volume = step->dt * gf_side_sign(volumes, j) * step->flow->flux[f];
        if (!(volume > 0))
            continue;
        leaving += volume;
        const int downstream = volumes->face[f].cell[volumes->face[f].side[0] == j];
        if (downstream < 0)
            continue;
        int entry = diagonal + 1; /* two cells may share several faces */
        while (entry < end && scheme->row[entry] != downstream)
            entry++;
        if (entry == end) {
            scheme->row[end] = downstream;
            scheme->value[end++] = 0;
        }
        scheme->value[entry] -= volume;
    }
    scheme->row[diagonal] = cell;
    scheme->value[diagonal] = step->solute->capacity[cell] + leaving;
    return end;
}

static gf_status solver_failure(const upwind *scheme, const gf_step *step, gf_error *error)
{
    if (scheme->common.status == KLU_OUT_OF_MEMORY || scheme->common.status == KLU_TOO_LARGE)
        return gf_no_memory(error);
    return gf_fail(error, GF_NUMERICAL,
                   "the upwind system is singular at t = %g: a step of %g flushes the cells too "
                   "many times",
                   step->time, step->dt);
}

static gf_status factorise(upwind *scheme, const gf_step *step, gf_error *error)
{
    const int cells = step->volumes->cells;
    drop_factors(scheme);
    for (int k = 0; k < cells; k++)
        scheme->start[k + 1] = assemble_column(scheme, step, k);
    scheme->order = klu_analyze(cells, scheme->start, scheme->row, &scheme->common);
    if (scheme->order)
        scheme->factors =
            klu_factor(scheme->start, scheme->row, scheme->value, scheme->order, &scheme->common);
    if (!scheme->factors)
        return solver_failure(scheme, step, error);
    scheme->version = step->flow->version;
    scheme->dt = step->dt;
    return GF_OK;
}

/* Turns the concentrations into the right-hand side. */
static void gather_mass(gf_step *step)
{
    const gf_volumes *volumes = step->volumes;
    const gf_flow *flow = step->flow;
    double *mass = step->concentration;
    for (int k = 0; k < volumes->cells; k++)
        mass[k] = step->solute->capacity[k] * mass[k] + step->dt * step->injected[k];
    for (int b = 0; b < volumes->boundary_faces; b++) {
        const int f = volumes->boundary_face[b];
        if (flow->flux[f] < 0) {
            step->exported[b] = step->dt * flow->flux[f] * step->inflow[b];
            mass[volumes->face[f].cell[0]] -= step->exported[b];
        }
    }
}

static void record_outflows(gf_step *step)
{
    const gf_volumes *volumes = step->volumes;
    const gf_flow *flow = step->flow;
    for (int k = 0; k < volumes->cells; k++)
        if (flow->production[k] > 0)
            step->drawn[k] = step->concentration[k];
    for (int b = 0; b < volumes->boundary_faces; b++) {
        const int f = volumes->boundary_face[b];
        if (flow->flux[f] > 0)
            step->exported[b] =
                step->dt * flow->flux[f] * step->concentration[volumes->face[f].cell[0]];
    }
}

static gf_status advance(void *state, gf_step *step, gf_error *error)
{
    upwind *scheme = state;
    if (!scheme->factors || scheme->version != step->flow->version || scheme->dt != step->dt) {
        const gf_status status = factorise(scheme, step, error);
        if (status)
            return status;
    }
    gather_mass(step);
    if (!klu_solve(scheme->order, scheme->factors, step->volumes->cells, 1, step->concentration,
                   &scheme->common))
        return solver_failure(scheme, step, error);
    record_outflows(step);
    return gf_dispersion_bounded(step->dispersion, step->concentration, error);
}

const gf_scheme gf_upwind_scheme = {
    .name = "upwind",
    .discretisation = &gf_hybrid_mimetic,
    .bytes_per_cell = 200,
    .cancels_eddies = true,
    .create = create,
    .advance = advance,
};
