#include "engine/schemes/paper/adjust.h"

#include "engine/schemes/paper/laplacian.h"
#include "engine/schemes/paper/parcels.h"

#include <string.h>

/* An edge along the flow still needs a weight: this share of the flux that it would have across
 * the flow. So does one in fluid at rest: this share of the largest. */
static const double SIDEWAYS = 0.01, LEAST_WEIGHT = 1e-8;
static const double MOST_DRIFT = 0.25; /* of the weights, in their sum */

typedef struct move {
    int from, to;
    double share; /* of what `from` holds when its turn comes */
} move;

struct gf_adjuster {
    const gf_rt_velocity *rt;
    const gf_mesh *mesh;
    gf_laplacian laplacian;
    double *length; /* [edges] */
    int *beyond;    /* [edges] the node on the other side from cell[0] */
    double *trade;  /* [edges] the volume that cell[0] gives */
    int *ground;    /* [parts] */
    int *awaited;   /* [cells] how many trades have yet to come in */
    int *ready;     /* [cells] a queue of those that await none */
    move *moves;    /* [edges] in the order in which to make them */
    int move_count;
};

gf_status gf_adjuster_create(const gf_rt_velocity *rt, gf_adjuster **adjuster, gf_error *error)
{
    gf_pool *pool = rt->problem->pool;
    const gf_mesh *mesh = rt->problem->mesh;
    if (!GF_OWN(pool, *adjuster, 1))
        return gf_no_memory(error);
    gf_adjuster *a = *adjuster;
    a->rt = rt;
    a->mesh = mesh;
    if (!(GF_OWN(pool, a->length, mesh->edges) && GF_OWN(pool, a->beyond, mesh->edges) &&
          GF_OWN(pool, a->trade, mesh->edges) && GF_OWN(pool, a->ground, mesh->parts) &&
          GF_OWN(pool, a->awaited, mesh->cells) && GF_OWN(pool, a->ready, mesh->cells) &&
          GF_OWN(pool, a->moves, mesh->edges)))
        return gf_no_memory(error);
    for (int e = 0; e < mesh->edges; e++) {
        a->length[e] = gf_length(gf_edge_normal(mesh, e));
        a->beyond[e] = mesh->edge[e].cell[1];
    }
    for (int b = 0; b < mesh->boundary_edges; b++)
        a->beyond[mesh->boundary_edge[b]] = gf_boundary_node(mesh, b);
    return gf_laplacian_create(pool, &a->laplacian, rt->problem->volumes, rt->problem->threads,
                               error);
}

/* Puts the weights for this flow in `trade`. */
static void find_weights(gf_adjuster *a, const double *flux)
{
    const gf_mesh *mesh = a->mesh;
    const double *speed = a->rt->speed;
    double largest = 0;
    for (int e = 0; e < mesh->edges; e++) {
        const int *cell = mesh->edge[e].cell;
        const double beside = gf_max(speed[cell[0]], cell[1] < 0 ? 0 : speed[cell[1]]);
        a->trade[e] = fabs(flux[e]) + SIDEWAYS * beside * a->length[e];
        largest = gf_max(largest, a->trade[e]);
    }
    for (int e = 0; e < mesh->edges; e++)
        a->trade[e] = largest > 0 ? gf_max(a->trade[e] / largest, LEAST_WEIGHT) : 1;
}

/* Any weights remove every error, so the factors are kept while the flow is roughly the same. */
static bool laplacian_still_serves(const gf_adjuster *a, const bool *exempt)
{
    double total = 0, drift = 0;
    for (int e = 0; e < a->mesh->edges; e++) {
        total += a->laplacian.weight[e];
        drift += fabs(a->trade[e] - a->laplacian.weight[e]);
    }
    int special = 0;
    for (int cell = 0; cell < a->mesh->cells; cell++)
        special += exempt[cell] + a->laplacian.grounded[cell];
    return drift <= MOST_DRIFT * total && special == a->mesh->parts;
}

/* Grounds the exempt cells, or in a part with none its fastest cell, which is well connected. */
static void set_up_laplacian(gf_adjuster *a, const bool *exempt)
{
    const gf_mesh *mesh = a->mesh;
    const double *speed = a->rt->speed;
    for (int part = 0; part < mesh->parts; part++)
        a->ground[part] = -1;
    for (int cell = 0; cell < mesh->cells; cell++) {
        int *ground = &a->ground[mesh->part[cell]];
        if (*ground < 0 || exempt[cell] || (!exempt[*ground] && speed[cell] > speed[*ground]))
            *ground = cell;
    }
    for (int cell = 0; cell < mesh->cells; cell++)
        a->laplacian.grounded[cell] = exempt[cell] || cell == a->ground[mesh->part[cell]];
    memcpy(a->laplacian.weight, a->trade, (size_t)mesh->edges * sizeof *a->trade);
    a->laplacian.factorised = false;
}

static gf_status find_trades(gf_adjuster *a, const double *volume, const double *target,
                             gf_error *error)
{
    const gf_mesh *mesh = a->mesh;
    double *excess = a->laplacian.potential;
    for (int cell = 0; cell < mesh->cells; cell++)
        excess[cell] = volume[cell] - target[cell];
    /* What a boundary edge lets out has just one neighbour to trade with. */
    for (int b = 0; b < mesh->boundary_edges; b++) {
        const int e = mesh->boundary_edge[b];
        a->trade[e] = target[a->beyond[e]] - volume[a->beyond[e]];
        excess[mesh->edge[e].cell[0]] -= a->trade[e];
    }
    const gf_status status = gf_laplacian_solve(&a->laplacian, error);
    for (int e = 0; e < mesh->edges; e++)
        if (mesh->edge[e].cell[1] >= 0)
            a->trade[e] = gf_laplacian_flow(&a->laplacian, e);
    return status;
}

static void give(gf_adjuster *a, double *volume, int from, int to, double amount)
{
    amount = gf_min(amount, volume[from]); /* only an exempt cell can be asked for more */
    if (!(amount > 0))
        return;
    a->moves[a->move_count++] = (move){from, to, amount / volume[from]};
    volume[from] -= amount;
    volume[to] += amount;
}

/* Trades run down the potential, so there is an order in which each cell gets all that it is due
 * before it gives anything. */
static void order_trades(gf_adjuster *a, double *volume)
{
    const gf_mesh *mesh = a->mesh;
    a->move_count = 0;
    memset(a->awaited, 0, (size_t)mesh->cells * sizeof *a->awaited);
    for (int e = 0; e < mesh->edges; e++) {
        const int *cell = mesh->edge[e].cell;
        if (cell[1] >= 0)
            a->awaited[cell[a->trade[e] > 0]] += a->trade[e] != 0;
        else if (a->trade[e] < 0)
            give(a, volume, a->beyond[e], cell[0], -a->trade[e]);
    }
    int queued = 0;
    for (int cell = 0; cell < mesh->cells; cell++)
        if (a->awaited[cell] == 0)
            a->ready[queued++] = cell;
    for (int turn = 0; turn < queued; turn++) {
        const int cell = a->ready[turn];
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
            const int e = mesh->corner_edge[j];
            const bool first = mesh->edge[e].corner[0] == j;
            const double amount = first ? a->trade[e] : -a->trade[e];
            if (!(amount > 0))
                continue;
            const int to = first ? a->beyond[e] : mesh->edge[e].cell[0];
            give(a, volume, cell, to, amount);
            if (to < mesh->cells && --a->awaited[to] == 0)
                a->ready[queued++] = to;
        }
    }
}

gf_status gf_adjuster_plan(gf_adjuster *adjuster, const double *flux, double *volume,
                           const double *target, const bool *exempt, gf_error *error)
{
    find_weights(adjuster, flux);
    if (!laplacian_still_serves(adjuster, exempt))
        set_up_laplacian(adjuster, exempt);
    const gf_status status = find_trades(adjuster, volume, target, error);
    if (status == GF_OK)
        order_trades(adjuster, volume);
    return status;
}

void gf_adjuster_apply(const gf_adjuster *adjuster, double *mass)
{
    for (int i = 0; i < adjuster->move_count; i++) {
        const move m = adjuster->moves[i];
        const double moved = m.share * mass[m.from];
        mass[m.from] -= moved;
        mass[m.to] += moved;
    }
}

void gf_adjuster_archive(gf_adjuster *adjuster, gf_archive *archive)
{
    GF_ARCHIVE(archive, adjuster->laplacian.weight, adjuster->mesh->edges);
    GF_ARCHIVE(archive, adjuster->laplacian.grounded, adjuster->mesh->cells);
    adjuster->laplacian.factorised &= !archive->from;
}
