#include "engine/dispersion/dispersion.h"

#include "engine/dispersion/limiter.h"

#include <string.h>

/* The tensor vanishes where the fluid rests, and has rank one without transverse dispersion. These
 * keep it definite: a fraction of its trace, and a diffusion number that nothing can notice. */
#define ISOTROPIC_SHARE 1e-10
#define LEAST_DIFFUSION_NUMBER 1e-30

struct gf_dispersion {
    const gf_problem *problem;
    const gf_solute *solute;
    const gf_flow *flow;
    const double *inflow; /* [links] */
    gf_hmm *hmm;          /* NULL if nothing disperses */
    gf_limiter *limiter;
    gf_hmm_operator coefficients;
    gf_hmm_solution solution; /* its fluxes are the mass moved in the step */
    gf_tensor *tensor;        /* [cells] times thickness and step */
    double *diagonal;         /* [cells] */
    bool *fixed;              /* [faces] */
    double dt;
    unsigned flow_version;
    bool stale;  /* the tensor is not that of this flow and step */
    bool solved; /* in this step */
    gf_range allowed;
    double seconds;
};

static bool follows_flow(const gf_scenario *input)
{
    return input->longitudinal > 0 || input->transverse > 0;
}

bool gf_disperses(const gf_solute *solute)
{
    const gf_scenario *input = solute->problem->input;
    const gf_tensor_input *given = &input->diffusion;
    const bool zero = given->xx.kind == GF_FIELD_UNSET ||
                      (given->xx.kind == GF_FIELD_NUMBER && given->xx.number == 0 &&
                       given->yy.kind == GF_FIELD_UNSET);
    return follows_flow(input) || solute->molecular > 0 || !zero;
}

gf_status gf_dispersion_create(const gf_solute *solute, const gf_flow *flow, const double *inflow,
                               gf_hmm *hmm, gf_dispersion **dispersion, gf_error *error)
{
    gf_pool *pool = solute->problem->pool;
    const gf_problem *problem = solute->problem;
    const gf_volumes *volumes = problem->volumes;
    if (!GF_OWN(pool, *dispersion, 1))
        return gf_no_memory(error);
    gf_dispersion *self = *dispersion;
    *self = (gf_dispersion){
        .problem = problem, .solute = solute, .flow = flow, .inflow = inflow, .stale = true};
    if (!gf_disperses(solute))
        return GF_OK;
    self->hmm = hmm;
    if (!GF_OWN(pool, self->tensor, volumes->cells) ||
        !GF_OWN(pool, self->diagonal, volumes->cells) ||
        !GF_OWN(pool, self->fixed, volumes->faces) ||
        !GF_OWN(pool, self->solution.face, volumes->faces) ||
        !GF_OWN(pool, self->solution.cell, volumes->cells) ||
        !GF_OWN(pool, self->solution.flux, volumes->faces))
        return gf_no_memory(error);
    for (int i = 0; i < volumes->boundary_faces; i++)
        self->fixed[volumes->boundary_face[i]] = gf_link_exchanger(problem, i)->fixed;
    self->coefficients =
        (gf_hmm_operator){.tensor = self->tensor, .diagonal = self->diagonal, .fixed = self->fixed};
    return gf_limiter_create(pool, volumes, solute->capacity, problem->threads, &self->limiter,
                             error);
}

void gf_dispersion_prepare(gf_dispersion *dispersion, double dt, gf_range allowed)
{
    const bool new_flow = dispersion->flow_version != dispersion->flow->version;
    dispersion->stale |=
        dt != dispersion->dt || (new_flow && follows_flow(dispersion->problem->input));
    dispersion->dt = dt;
    dispersion->flow_version = dispersion->flow->version;
    dispersion->allowed = allowed;
    dispersion->solved = false;
    const gf_volumes *volumes = dispersion->problem->volumes;
    for (int i = 0; dispersion->hmm && i < volumes->boundary_faces; i++)
        dispersion->solution.flux[volumes->boundary_face[i]] = 0;
}

double gf_dispersion_seconds(const gf_dispersion *dispersion)
{
    return dispersion->seconds;
}

double gf_dispersion_exported(const gf_dispersion *dispersion, int index)
{
    const int face = dispersion->problem->volumes->boundary_face[index];
    return dispersion->hmm ? dispersion->solution.flux[face] : 0;
}

double gf_dispersion_mixing(const gf_dispersion *dispersion)
{
    const gf_volumes *volumes = dispersion->problem->volumes;
    const gf_hmm_solution solution = dispersion->solution;
    double mixing = 0;
    for (int cell = 0; dispersion->solved && cell < volumes->cells; cell++) {
        gf_point g = {0, 0}; /* the gradient times the size */
        double out = 0;
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++) {
            const int f = volumes->side_face[j];
            const double sign = gf_side_sign(volumes, j);
            g = gf_plus(
                g, gf_times(sign * (solution.face[f] - solution.cell[cell]), volumes->normal[f]));
            out += sign * solution.flux[f];
        }
        const double energy = gf_dot(g, gf_tensor_times(dispersion->tensor[cell], g));
        mixing += 2 * energy / volumes->size[cell] + out * out / dispersion->diagonal[cell];
    }
    return mixing;
}

/* D = porosity molecular I + |u| (longitudinal E + transverse (I - E)), with E = u u' / |u|^2. */
static gf_tensor cell_tensor(const gf_dispersion *dispersion, int cell)
{
    const gf_problem *problem = dispersion->problem;
    const gf_scenario *input = problem->input;
    const gf_point u = dispersion->flow->velocity[cell];
    const double speed = gf_length(u), scale = dispersion->dt * problem->volumes->thickness;
    const double along = speed > 0 ? (input->longitudinal - input->transverse) / speed : 0;
    gf_tensor d = problem->diffusion ? problem->diffusion[cell] : (gf_tensor){0, 0, 0};
    d = (gf_tensor){d.xx + along * u.x * u.x, d.xy + along * u.x * u.y, d.yy + along * u.y * u.y};
    double isotropic =
        problem->porosity[cell] * dispersion->solute->molecular + input->transverse * speed;
    const double least = ISOTROPIC_SHARE * (fabs(d.xx) + fabs(d.yy)) +
                         LEAST_DIFFUSION_NUMBER * dispersion->solute->capacity[cell] / scale;
    isotropic = gf_max(isotropic, least - gf_min(0, d.xx + d.yy));
    return (gf_tensor){scale * (d.xx + isotropic), scale * d.xy, scale * (d.yy + isotropic)};
}

/* Factorises, unless the factors still stand. */
static gf_status update_operator(gf_dispersion *dispersion, const double *extra, gf_error *error)
{
    const gf_problem *problem = dispersion->problem;
    bool changed = dispersion->stale;
#pragma omp parallel for num_threads(problem->threads) reduction(|| : changed)
    for (int cell = 0; cell < problem->volumes->cells; cell++) {
        const double diagonal = dispersion->solute->capacity[cell] + (extra ? extra[cell] : 0);
        changed = changed || diagonal != dispersion->diagonal[cell];
        dispersion->diagonal[cell] = diagonal;
        if (dispersion->stale)
            dispersion->tensor[cell] = cell_tensor(dispersion, cell);
    }
    dispersion->stale = false;
    if (changed || !gf_hmm_holds(dispersion->hmm, &dispersion->coefficients))
        return gf_hmm_factorise(dispersion->hmm, &dispersion->coefficients, error);
    return GF_OK;
}

/* Finds the mass that crosses each face, starting from `concentration`. */
static gf_status find_transfers(gf_dispersion *dispersion, const double *concentration,
                                const double *extra, gf_error *error)
{
    const gf_volumes *volumes = dispersion->problem->volumes;
    const gf_hmm_solution solution = dispersion->solution;
    const gf_status status = update_operator(dispersion, extra, error);
    if (status != GF_OK)
        return status;
    memcpy(solution.cell, concentration, (size_t)volumes->cells * sizeof *concentration);
#pragma omp parallel for num_threads(dispersion->problem->threads)
    for (int f = 0; f < volumes->faces; f++) {
        const int *cells = volumes->face[f].cell;
        solution.face[f] = 0.5 * (concentration[cells[0]] + concentration[cells[cells[1] >= 0]]);
    }
    for (int i = 0; i < volumes->boundary_faces; i++)
        if (dispersion->fixed[volumes->boundary_face[i]])
            solution.face[volumes->boundary_face[i]] = dispersion->inflow[i];
    dispersion->solved = true;
    return gf_hmm_solve(dispersion->hmm, NULL, NULL, solution, error);
}

gf_status gf_dispersion_solve(gf_dispersion *dispersion, const double *mass, const double *extra,
                              double *concentration, gf_error *error)
{
    const gf_problem *problem = dispersion->problem;
    const gf_volumes *volumes = problem->volumes;
    for (int cell = 0; cell < volumes->cells; cell++)
        concentration[cell] =
            mass[cell] / (dispersion->solute->capacity[cell] + (extra ? extra[cell] : 0));
    if (!dispersion->hmm)
        return GF_OK;
    const double started = gf_clock();
    const gf_status status = find_transfers(dispersion, concentration, extra, error);
    if (status != GF_OK)
        return status;
#pragma omp parallel for num_threads(problem->threads)
    for (int cell = 0; cell < volumes->cells; cell++) {
        double out = 0;
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++)
            out += gf_outflow(volumes, j, dispersion->solution.flux);
        concentration[cell] -= out / dispersion->diagonal[cell];
    }
    dispersion->seconds += gf_clock() - started;
    return GF_OK;
}

gf_status gf_dispersion_bounded(gf_dispersion *dispersion, double *concentration, gf_error *error)
{
    const gf_volumes *volumes = dispersion->problem->volumes;
    if (!dispersion->hmm)
        return GF_OK;
    gf_range range = GF_EMPTY_RANGE;
    for (int cell = 0; cell < volumes->cells; cell++)
        range = gf_range_with(range, concentration[cell]);
    for (int i = 0; i < volumes->boundary_faces; i++)
        if (dispersion->fixed[volumes->boundary_face[i]])
            range = gf_range_with(range, dispersion->inflow[i]);
    /* Else each step's round-off would widen the range for the next. */
    range.low = gf_max(range.low, dispersion->allowed.low);
    range.high = gf_min(range.high, dispersion->allowed.high);
    if (range.low >= range.high)
        return GF_OK;
    const double started = gf_clock();
    const gf_status status = find_transfers(dispersion, concentration, NULL, error);
    if (status == GF_OK)
        gf_limiter_apply(dispersion->limiter, range, dispersion->solution.flux, concentration);
    dispersion->seconds += gf_clock() - started;
    return status;
}
