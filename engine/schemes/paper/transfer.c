/* Two sets of constraints hold for exact tracking. Each origin sends out the volume that it has,
 * which conserves mass. Each destination gets the volume that fills it, which keeps constants.
 * Backward polygons meet the first by covering the domain, and forward polygons the second. The
 * adjustment scales each origin's parcels to meet the first, and trades to meet the second. */
#include "engine/schemes/paper/transfer.h"

#include "engine/schemes/paper/adjust.h"
#include "engine/schemes/paper/remap.h"
#include "engine/schemes/paper/sources.h"

#include <string.h>

static const double ROUND_OFF = 1e-12; /* of a cell's pore volume */

/* Where a step's divergence is a larger share of a cell than this, one track no longer gives the
 * tracked volume better than the polygon does. */
static const double MILD_DIVERGENCE = 0.5;

typedef struct balance {
    double excess, change;
} balance;

struct gf_transfer {
    const gf_problem *problem;
    const double *capacity; /* [cells] */
    gf_adjustment adjustment;
    gf_remap remap;
    gf_adjuster *adjuster; /* NULL without adjustment */

    bool current; /* for the flow `version` and the step `dt` */
    unsigned version;
    double dt;
    bool adjusted;
    gf_volume_errors errors;

    double *sent;      /* [origins] the volume, and then the factor for its parcels */
    double *volume;    /* [destinations] */
    double *target;    /* [destinations] */
    double *change;    /* [destinations] of the target, by divergence */
    balance *balances; /* [parts] */
    bool *exempt;      /* [cells] */
};

gf_status gf_transfer_create(const gf_solute *solute, gf_adjustment adjustment,
                             gf_transfer **transfer, gf_error *error)
{
    gf_pool *pool = solute->problem->pool;
    const gf_mesh *mesh = solute->problem->mesh;
    const int destinations = gf_destination_count(mesh);
    if (!GF_OWN(pool, *transfer, 1))
        return gf_no_memory(error);
    gf_transfer *t = *transfer;
    t->problem = solute->problem;
    t->capacity = solute->capacity;
    t->adjustment = adjustment;
    if (!(GF_OWN(pool, t->sent, gf_origin_count(mesh)) && GF_OWN(pool, t->volume, destinations) &&
          GF_OWN(pool, t->target, destinations) && GF_OWN(pool, t->change, destinations) &&
          GF_OWN(pool, t->balances, mesh->parts) && GF_OWN(pool, t->exempt, mesh->cells)))
        return gf_no_memory(error);
    const gf_status status = gf_remap_create(&t->remap, solute, error);
    if (status != GF_OK || adjustment == GF_ADJUST_NONE)
        return status;
    return gf_adjuster_create(&t->remap.rt, &t->adjuster, error);
}

double gf_transfer_divergence(const gf_transfer *transfer, int cell)
{
    const bool given = transfer->problem->input->model == GF_MODEL_TRANSPORT;
    return given ? transfer->remap.rt.net_outflow[cell] : 0;
}

/* Over the step, as a share of the cell. */
static double largest_divergence(const gf_transfer *t)
{
    double largest = 0;
    for (int cell = 0; cell < t->problem->mesh->cells; cell++)
        largest = gf_max(largest, fabs(gf_transfer_divergence(t, cell)) / t->capacity[cell]);
    return largest * t->dt;
}

static bool has_wells(const gf_mesh *mesh, const gf_flow *flow)
{
    for (int cell = 0; cell < mesh->cells; cell++)
        if (gf_flow_has_well(flow, cell))
            return true;
    return false;
}

/* The cell that a cell's or a boundary edge's node belongs to. */
static int cell_of(const gf_mesh *mesh, int node)
{
    return node < mesh->cells ? node : mesh->edge[mesh->boundary_edge[node - mesh->cells]].cell[0];
}

/* ---- Origins ---- */

/* The volume that the parcels from a cell or boundary edge add up to, if tracking is exact. */
static double volume_due(const gf_transfer *t, const gf_flow *flow, const double *alpha, int node)
{
    const gf_mesh *mesh = t->problem->mesh;
    if (node >= mesh->cells)
        return t->dt * gf_max(-flow->flux[mesh->boundary_edge[node - mesh->cells]], 0);
    const bool forward = alpha && alpha[node] == 0;
    return t->capacity[node] + (forward ? t->dt * flow->injection[node] : 0);
}

static void constrain_origins(gf_transfer *t, const gf_flow *flow, const double *alpha)
{
    const gf_mesh *mesh = t->problem->mesh;
    gf_parcels *parcels = &t->remap.parcels;
    memset(t->sent, 0, (size_t)gf_origin_count(mesh) * sizeof *t->sent);
    for (size_t i = 0; i < parcels->count; i++)
        t->sent[parcels->item[i].from] += parcels->item[i].volume;

    for (int node = 0; node < gf_destination_count(mesh); node++) {
        const double due = volume_due(t, flow, alpha, node), sent = t->sent[node];
        t->sent[node] = t->adjuster && sent > 0 ? due / sent : 1;
        if (t->adjuster && sent == 0 && due > 0) /* its polygon has turned inside out */
            gf_parcels_add(parcels, (gf_parcel){node, cell_of(mesh, node), due});
        if (!t->adjuster && node < mesh->cells)
            t->errors.worst = gf_max(t->errors.worst, fabs(sent / due - 1));
    }
    for (int cell = 0; cell < mesh->cells; cell++) {
        const double capacity = t->capacity[cell];
        if (flow->production[cell] > 0)
            t->sent[cell] *=
                gf_max(1 - gf_old_part(t->dt * flow->production[cell], capacity) / capacity, 0);
        t->sent[gf_injection_node(mesh, cell)] = 1;
    }
    for (size_t i = 0; i < parcels->count; i++)
        parcels->item[i].volume *= t->sent[parcels->item[i].from];
}

/* ---- Destinations ---- */

/* With injected fluid counted in `volume`, this is also the paper's constraint on the cells that
 * track into an injector. A producer holds the new-time part of its production as well. */
static void set_targets(gf_transfer *t, const gf_flow *flow)
{
    const gf_mesh *mesh = t->problem->mesh;
    for (int cell = 0; cell < mesh->cells; cell++) {
        const double capacity = t->capacity[cell];
        const double produced = t->dt * flow->production[cell];
        t->target[cell] = capacity + produced - gf_old_part(produced, capacity);
    }
    for (int b = 0; b < mesh->boundary_edges; b++)
        t->target[gf_boundary_node(mesh, b)] =
            t->dt * gf_max(flow->flux[mesh->boundary_edge[b]], 0);
}

/* The factor by which tracking back changes a destination's volume: Liouville's theorem, with the
 * midpoint rule. What leaves by a boundary edge has travelled for half the step on average. */
static double growth(const gf_transfer *t, int node)
{
    const gf_mesh *mesh = t->problem->mesh;
    const bool cell = node < mesh->cells;
    const gf_particle middle =
        cell ? gf_particle_at_centre(mesh, node)
             : gf_particle_on_edge(mesh, mesh->boundary_edge[node - mesh->cells], 0.5);
    return exp(gf_track(&t->remap.rt, middle, cell ? -t->dt : -t->dt / 2, NULL).expansion);
}

/* What the quadrature leaves unbalanced in a part of the mesh is shared in proportion to the
 * change. */
static void expand_targets(gf_transfer *t)
{
    const gf_mesh *mesh = t->problem->mesh;
    const int nodes = gf_destination_count(mesh);
#pragma omp parallel for num_threads(t->problem->threads)
    for (int node = 0; node < nodes; node++) {
        const double expanded = t->target[node] * growth(t, node);
        t->change[node] = fabs(expanded - t->target[node]);
        t->target[node] = expanded;
    }
    memset(t->balances, 0, (size_t)mesh->parts * sizeof *t->balances);
    for (int node = 0; node < nodes; node++) {
        balance *part = &t->balances[mesh->part[cell_of(mesh, node)]];
        part->excess += t->volume[node] - t->target[node];
        part->change += t->change[node];
    }
    for (int node = 0; node < nodes; node++) {
        const balance part = t->balances[mesh->part[cell_of(mesh, node)]];
        if (part.change > 0)
            t->target[node] += part.excess * (t->change[node] / part.change);
    }
}

static void sum_volumes(gf_transfer *t)
{
    const gf_mesh *mesh = t->problem->mesh;
    const gf_parcels *parcels = &t->remap.parcels;
    memset(t->volume, 0, (size_t)gf_destination_count(mesh) * sizeof *t->volume);
    memset(t->exempt, 0, (size_t)mesh->cells * sizeof *t->exempt);
    for (size_t i = 0; i < parcels->count; i++) {
        const gf_parcel parcel = parcels->item[i];
        t->volume[parcel.to] += parcel.volume;
        if (t->adjustment == GF_ADJUST_AWAY_FROM_WELLS && parcel.to < mesh->cells &&
            parcel.from >= gf_injection_node(mesh, 0))
            t->exempt[parcel.to] = true;
    }
}

static gf_volume_errors measure_destinations(const gf_transfer *t)
{
    gf_volume_errors errors = {0, 0};
    for (int cell = 0; cell < t->problem->mesh->cells; cell++) {
        const double scale = gf_max(t->target[cell], t->capacity[cell]);
        const double error = fabs(t->volume[cell] - t->target[cell]) / scale;
        errors.worst = gf_max(errors.worst, error);
        if (t->adjuster && !t->exempt[cell])
            errors.adjusted = gf_max(errors.adjusted, error);
    }
    return errors;
}

static gf_status constrain(gf_transfer *t, const gf_flow *flow, const double *alpha, bool divergent,
                           gf_error *error)
{
    t->errors = (gf_volume_errors){0, 0};
    constrain_origins(t, flow, alpha);
    if (t->remap.parcels.failed)
        return gf_no_memory(error);
    sum_volumes(t);
    set_targets(t, flow);
    if (divergent)
        expand_targets(t);

    gf_status status = GF_OK;
    gf_volume_errors left = measure_destinations(t);
    t->adjusted = left.adjusted > ROUND_OFF;
    if (t->adjusted) {
        status = gf_adjuster_plan(t->adjuster, flow->flux, t->volume, t->target, t->exempt, error);
        left = measure_destinations(t);
    }
    t->errors = (gf_volume_errors){gf_max(t->errors.worst, left.worst), left.adjusted};
    return status;
}

gf_status gf_transfer_prepare(gf_transfer *transfer, const gf_flow *flow, double dt,
                              const double *alpha, gf_error *error)
{
    if (transfer->current && transfer->version == flow->version && transfer->dt == dt)
        return GF_OK;
    transfer->current = true;
    transfer->version = flow->version;
    transfer->dt = dt;
    transfer->adjusted = false;
    transfer->errors = (gf_volume_errors){NAN, 0};

    const gf_status status = alpha ? gf_remap_combined(&transfer->remap, flow, dt, alpha, error)
                                   : gf_remap_mmoc(&transfer->remap, flow, dt, error);
    if (status != GF_OK)
        return status;
    const double divergence = largest_divergence(transfer);
    const bool divergent = divergence > ROUND_OFF;
    /* MMOC has no balance to restore, unless the flow is free of divergence. */
    const bool volumes_known = alpha ? divergence <= MILD_DIVERGENCE
                                     : !divergent && !has_wells(transfer->problem->mesh, flow);
    return volumes_known ? constrain(transfer, flow, alpha, divergent, error) : GF_OK;
}

void gf_transfer_forget(gf_transfer *transfer)
{
    transfer->current = false;
}

void gf_transfer_archive(gf_transfer *transfer, gf_archive *archive)
{
    if (transfer->adjuster)
        gf_adjuster_archive(transfer->adjuster, archive);
    transfer->current &= !archive->from;
}

void gf_transfer_apply(const gf_transfer *transfer, const double *concentration, double *mass)
{
    const gf_parcels *parcels = &transfer->remap.parcels;
    memset(mass, 0, (size_t)gf_destination_count(transfer->problem->mesh) * sizeof *mass);
    for (size_t i = 0; i < parcels->count; i++)
        mass[parcels->item[i].to] += parcels->item[i].volume * concentration[parcels->item[i].from];
    if (transfer->adjusted)
        gf_adjuster_apply(transfer->adjuster, mass);
}

gf_volume_errors gf_transfer_errors(const gf_transfer *transfer)
{
    return transfer->errors;
}
