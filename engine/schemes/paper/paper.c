/* The schemes of Cheng, Droniou and Le, "A combined GDM-ELLAM-MMOC scheme for advection dominated
 * PDEs" (arXiv 1805.05585); see docs/paper-schemes.md. A step of any of the four solves, in each
 * cell,
 *
 *     (capacity + extra) c + dt (dispersive outflow of c) = advected mass + local sources.
 *
 * Where alpha is 1 (ELLAM) the wells' old-time terms travel with the fluid, and so are part of the
 * transfer. Where it is 0 (MMOC) the term f - c div u acts in place. */
#include "engine/schemes/paper/parcels.h"
#include "engine/schemes/paper/sources.h"
#include "engine/schemes/paper/switch.h"
#include "engine/schemes/paper/transfer.h"

static const double VOLUME_TOLERANCE = 1e-4;

/* MMOCAA tracks for dt (1 +- eta dt), where eta is ETA over the length of the run, to be free of
 * units. Neither that nor the blend may shift the fluid by more than MAX_SHIFT of a step. */
static const double ETA = 50, MAX_SHIFT = 0.5;
static const double BALANCED = 1e-14; /* of the mass */

typedef struct paper {
    const gf_problem *problem;
    gf_switch zones;
    gf_transfer *transfer;
    gf_volume_errors errors; /* the worst so far */
    double *origin; /* [origin nodes] concentrations; those of the cells are the old ones */
    double *mass;   /* [destination nodes] */
    double *extra;  /* [cells] */

    /* MMOCAA only: tracking for a little less and a little more than the step */
    gf_transfer *perturbed[2];
    double *perturbed_mass[2]; /* [destination nodes] */
} paper;

static gf_status create(const gf_solute *solute, gf_switch_kind kind, void **state, gf_error *error)
{
    gf_pool *pool = solute->problem->pool;
    const gf_problem *problem = solute->problem;
    const gf_mesh *mesh = problem->mesh;
    paper *p = NULL;
    if (!GF_OWN(pool, p, 1))
        return gf_no_memory(error);
    *state = p;
    p->problem = problem;
    p->errors.worst = NAN;
    if (!(GF_OWN(pool, p->origin, gf_origin_count(mesh)) &&
          GF_OWN(pool, p->mass, gf_destination_count(mesh)) && GF_OWN(pool, p->extra, mesh->cells)))
        return gf_no_memory(error);
    const gf_status status = gf_switch_create(&p->zones, problem, kind, error);
    if (status != GF_OK)
        return status;
    return gf_transfer_create(solute, problem->input->scheme.adjust_volumes, &p->transfer, error);
}

static gf_status create_ellam(const gf_solute *solute, void **state, gf_error *error)
{
    return create(solute, GF_SWITCH_NEVER, state, error);
}

static gf_status create_gem(const gf_solute *solute, void **state, gf_error *error)
{
    return create(solute, GF_SWITCH_NEAR_INJECTORS, state, error);
}

static gf_status create_mmoc(const gf_solute *solute, void **state, gf_error *error)
{
    return create(solute, GF_SWITCH_EVERYWHERE, state, error);
}

static gf_status create_mmocaa(const gf_solute *solute, void **state, gf_error *error)
{
    gf_status status = create_mmoc(solute, state, error);
    paper *p = *state;
    for (int i = 0; i < 2 && status == GF_OK; i++) {
        if (!GF_OWN(solute->problem->pool, p->perturbed_mass[i],
                    gf_destination_count(solute->problem->mesh)))
            return gf_no_memory(error);
        status = gf_transfer_create(solute, GF_ADJUST_NONE, &p->perturbed[i], error);
    }
    return status;
}

/* ---- A step ---- */

static bool is_mmoc(const paper *p)
{
    return p->zones.on && p->zones.kind == GF_SWITCH_EVERYWHERE;
}

static void note_volume_errors(paper *p, gf_step *step)
{
    const gf_volume_errors errors = gf_transfer_errors(p->transfer);
    p->errors.worst = fmax(p->errors.worst, errors.worst);
    if (errors.adjusted <= gf_max(p->errors.adjusted, VOLUME_TOLERANCE))
        return;
    p->errors.adjusted = errors.adjusted;
    gf_warn_latest(step->warnings, "volume-error",
                   "the volume adjustment left an error of %.3g in a tracked cell at t = %g, above "
                   "its tolerance of %g: use a shorter step or more points_per_edge",
                   errors.adjusted, step->time + step->dt, VOLUME_TOLERANCE);
}

static void advect(paper *p, gf_step *step)
{
    const gf_mesh *mesh = p->problem->mesh;
    const gf_flow *flow = step->flow;
    for (int cell = 0; cell < mesh->cells; cell++) {
        p->origin[cell] = step->concentration[cell];
        p->origin[gf_injection_node(mesh, cell)] =
            flow->injection[cell] > 0 ? step->injected[cell] / flow->injection[cell] : 0;
    }
    for (int b = 0; b < mesh->boundary_edges; b++)
        p->origin[gf_boundary_node(mesh, b)] = step->inflow[b];
    gf_transfer_apply(p->transfer, p->origin, p->mass);
    for (int b = 0; b < mesh->boundary_edges; b++) {
        const double flux = flow->flux[mesh->boundary_edge[b]];
        step->exported[b] =
            flux < 0 ? step->dt * flux * step->inflow[b] : p->mass[gf_boundary_node(mesh, b)];
    }
}

/* Adds the local sources to the advected `mass`, which stays as it is, and disperses. */
static gf_status solve(paper *p, gf_step *step, const double *mass, double *lost, gf_error *error)
{
    const gf_flow *flow = step->flow;
    const double *capacity = step->solute->capacity, *old = p->origin;
    double *c = step->concentration;
    const int cells = p->problem->mesh->cells;
    gf_sum defect = {0};
    bool any_extra = false;
    for (int cell = 0; cell < cells; cell++) {
        const bool ellam = p->zones.alpha[cell] > 0;
        const double taken =
            step->dt * (ellam ? flow->production[cell]
                              : flow->injection[cell] + gf_transfer_divergence(p->transfer, cell));
        const double early = gf_old_part(taken, capacity[cell]);
        const double injected = step->dt * step->injected[cell];
        p->extra[cell] = taken - early;
        any_extra |= taken != 0;
        c[cell] = mass[cell] + (ellam ? 0 : injected - early * old[cell]);
        gf_sum_add(&defect, capacity[cell] * old[cell] + injected - c[cell]);
    }
    const gf_status status =
        gf_dispersion_solve(step->dispersion, c, any_extra ? p->extra : NULL, c, error);
    for (int cell = 0; cell < cells; cell++) {
        const double produced = step->dt * flow->production[cell];
        if (produced > 0) {
            const double w = gf_old_weight(produced / capacity[cell]);
            step->drawn[cell] = w * old[cell] + (1 - w) * c[cell];
            gf_sum_add(&defect, -produced * step->drawn[cell]);
        }
        gf_sum_add(&defect, p->extra[cell] * c[cell]);
    }
    for (int b = 0; b < p->problem->mesh->boundary_edges; b++)
        gf_sum_add(&defect, -step->exported[b]);
    *lost = gf_sum_total(defect);
    return status;
}

/* MMOCAA. Each cell takes the larger of the two perturbed masses if mass was lost, else the
 * smaller. The loss is linear in gamma, the weight of the unperturbed mass, so two solves give its
 * zero. */
static gf_status adjust_advection(paper *p, gf_step *step, double lost, gf_error *error)
{
    const int cells = p->problem->mesh->cells;
    double total = 0;
    for (int cell = 0; cell < cells; cell++)
        total += fabs(p->mass[cell]);
    if (fabs(lost) <= BALANCED * total)
        return GF_OK;

    const double shift = gf_min(ETA * step->dt / p->problem->input->end, MAX_SHIFT);
    for (int i = 0; i < 2; i++) {
        const double dt = step->dt * (i ? 1 + shift : 1 - shift);
        const gf_status status = gf_transfer_prepare(p->perturbed[i], step->flow, dt, NULL, error);
        if (status != GF_OK)
            return status;
        gf_transfer_apply(p->perturbed[i], p->origin, p->perturbed_mass[i]);
    }
    double *chosen = p->perturbed_mass[0];
    const double *other = p->perturbed_mass[1];
    for (int cell = 0; cell < cells; cell++)
        chosen[cell] =
            lost > 0 ? gf_max(chosen[cell], other[cell]) : gf_min(chosen[cell], other[cell]);

    double still_lost = 0;
    const gf_status status = solve(p, step, chosen, &still_lost, error);
    if (status != GF_OK)
        return status;
    const double restored = (lost - still_lost) / lost;
    const double gamma = restored > 0 ? 1 - gf_min(1 / restored, MAX_SHIFT / shift) : 1;
    for (int cell = 0; cell < cells; cell++)
        chosen[cell] = gamma * p->mass[cell] + (1 - gamma) * chosen[cell];
    return solve(p, step, chosen, &still_lost, error);
}

static gf_status advance(void *state, gf_step *step, gf_error *error)
{
    paper *p = state;
    if (gf_switch_before_step(&p->zones, step))
        gf_transfer_forget(p->transfer);
    const double *alpha = is_mmoc(p) ? NULL : p->zones.alpha;
    gf_status status = gf_transfer_prepare(p->transfer, step->flow, step->dt, alpha, error);
    if (status != GF_OK)
        return status;
    note_volume_errors(p, step);
    advect(p, step);

    double lost = 0;
    status = solve(p, step, p->mass, &lost, error);
    if (status == GF_OK && p->perturbed[0] && is_mmoc(p))
        status = adjust_advection(p, step, lost, error);
    gf_switch_after_step(&p->zones, step, p->origin);
    return status;
}

static void report(const void *state, gf_scheme_report *report)
{
    const paper *p = state;
    report->switch_time = p->zones.time;
    report->volume_error = p->errors.worst;
    report->alpha = p->zones.alpha;
}

static void archive(void *state, gf_archive *archive)
{
    paper *p = state;
    gf_switch_archive(&p->zones, archive);
    GF_ARCHIVE(archive, &p->errors, 1);
    gf_transfer_archive(p->transfer, archive);
    for (int i = 0; i < 2 && p->perturbed[i]; i++)
        gf_transfer_archive(p->perturbed[i], archive);
}

#define PAPER_SCHEME(method, create_method, bytes) \
    { \
        .name = (method), .discretisation = &gf_hybrid_mimetic, .has_alpha = true, \
        .bytes_per_cell = (bytes), .create = (create_method), .advance = advance, \
        .report = report, .archive = archive \
    }

const gf_scheme gf_ellam_scheme = PAPER_SCHEME("ellam", create_ellam, 1500);
const gf_scheme gf_mmoc_scheme = PAPER_SCHEME("mmoc", create_mmoc, 1500);
const gf_scheme gf_gem_scheme = PAPER_SCHEME("gem", create_gem, 1500);
const gf_scheme gf_mmocaa_scheme = PAPER_SCHEME("mmocaa", create_mmocaa, 3300);
