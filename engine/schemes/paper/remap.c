#include "engine/schemes/paper/remap.h"

#include "engine/schemes/paper/rays.h"

#include <stdlib.h>
#include <string.h>

static const double FILLED = 1 - 1e-9; /* of a cell, when all that is missing is round-off */

static void release(void *object)
{
    gf_remap *remap = object;
    free(remap->parcels.item);
    for (int block = 0; block < GF_BLOCKS; block++) {
        free(remap->block[block].item);
        free(remap->polygon[block].point);
    }
    free(remap->path.leg);
}

gf_status gf_remap_create(gf_remap *remap, const gf_solute *solute, gf_error *error)
{
    gf_pool *pool = solute->problem->pool;
    const gf_mesh *mesh = solute->problem->mesh;
    if (!(gf_pool_defer(pool, release, remap) && GF_OWN(pool, remap->wanted, mesh->cells) &&
          GF_OWN(pool, remap->open, mesh->vertices) && GF_OWN(pool, remap->net, mesh->cells) &&
          GF_OWN(pool, remap->gross, mesh->cells) &&
          GF_OWN(pool, remap->latest, gf_destination_count(mesh)) &&
          gf_rt_create(&remap->rt, solute) && gf_overlaps_create(&remap->overlaps, solute)))
        return gf_no_memory(error);
    remap->outlines = gf_outlines_create(&remap->rt);
    return remap->outlines ? GF_OK : gf_no_memory(error);
}

/* One direction of tracking. */
typedef struct pass {
    const gf_flow *flow;
    double duration;
    int nodes;           /* the cells, or the boundary edges too */
    const double *alpha; /* unless NULL, a cell's polygon only counts where this is 1 */
} pass;

/* Until they are joined, parcels run from the node tracked to the cell reached. */
typedef struct collector {
    gf_parcels parcels;
    int node, part;
    const int *parts; /* [cells] */
    const double *alpha;
} collector;

/* A chord may cut across another part of the mesh, which its own polygons cover already. */
static void collect(void *context, int cell, double pore_volume)
{
    collector *c = context;
    if (c->parts[cell] == c->part && (!c->alpha || c->alpha[cell] > 0))
        gf_parcels_add(&c->parcels, (gf_parcel){c->node, cell, pore_volume});
}

static void intersect_block(gf_remap *remap, const pass *p, int block)
{
    const gf_mesh *mesh = remap->rt.problem->mesh;
    const int cells = mesh->cells;
    /* Copies, so that threads write to no common cache line. */
    collector c = {.parcels = remap->block[block], .parts = mesh->part};
    gf_points polygon = remap->polygon[block];
    c.parcels.count = 0;
    gf_note_work();
    const int end = gf_block_start(p->nodes, block + 1);
    for (c.node = gf_block_start(p->nodes, block); c.node < end; c.node++) {
        if (c.node < cells && !remap->wanted[c.node])
            continue;
        c.alpha = c.node < cells ? p->alpha : NULL;
        const int touched = gf_outline(remap->outlines, c.node, &polygon);
        c.part = mesh->part[touched];
        gf_overlaps_find(&remap->overlaps, &polygon, touched, collect, &c);
    }
    remap->block[block] = c.parcels;
    remap->polygon[block] = polygon;
}

/* Where polygons fold over, a place is covered once more forward than backward. A negative volume
 * would amplify errors from step to step, so the cell's net cover is shared among the positive. */
static void join_blocks(gf_remap *remap, double duration)
{
    const size_t bytes = (size_t)remap->rt.problem->mesh->cells * sizeof(double);
    memset(remap->net, 0, bytes);
    memset(remap->gross, 0, bytes);
    for (int block = 0; block < GF_BLOCKS; block++) {
        remap->parcels.failed |= remap->block[block].failed || remap->polygon[block].failed;
        for (size_t i = 0; i < remap->block[block].count; i++) {
            const gf_parcel found = remap->block[block].item[i];
            remap->net[found.to] += found.volume;
            remap->gross[found.to] += gf_max(found.volume, 0);
        }
    }
    for (int block = 0; block < GF_BLOCKS; block++)
        for (size_t i = 0; i < remap->block[block].count; i++) {
            const gf_parcel found = remap->block[block].item[i];
            const double net = remap->net[found.to];
            if (found.volume > 0 && net > 0)
                gf_parcels_add(&remap->parcels,
                               gf_tracked_parcel(found.from, found.to, duration,
                                                 found.volume * (net / remap->gross[found.to])));
        }
}

static gf_status add_polygons(gf_remap *remap, const pass *p, gf_error *error)
{
    const gf_status status =
        gf_outlines_track(remap->outlines, p->flow, p->duration, remap->wanted, error);
    if (status != GF_OK)
        return status;
#pragma omp parallel for schedule(dynamic) num_threads(remap->rt.problem->threads)
    for (int block = 0; block < GF_BLOCKS; block++)
        intersect_block(remap, p, block);
    join_blocks(remap, p->duration);
    return GF_OK;
}

/* A cell well inside what the forward polygons fill draws on no cell where alpha is 1. */
static void want_unfilled_cells(gf_remap *remap, const double *alpha)
{
    const gf_mesh *mesh = remap->rt.problem->mesh;
    memset(remap->open, 0, (size_t)mesh->vertices * sizeof *remap->open);
    for (int cell = 0; cell < mesh->cells; cell++)
        if (alpha[cell] > 0 || remap->net[cell] < FILLED * remap->rt.capacity[cell])
            for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
                remap->open[mesh->corner_vertex[j]] = true;
    for (int cell = 0; cell < mesh->cells; cell++) {
        remap->wanted[cell] = false;
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
            remap->wanted[cell] |= remap->open[mesh->corner_vertex[j]];
    }
}

static gf_rays start(gf_remap *remap, const gf_flow *flow)
{
    gf_rt_update(&remap->rt, flow->flux);
    remap->parcels.count = 0;
    return (gf_rays){
        &remap->rt,      flow,         gf_outlines_points(remap->outlines), &remap->path,
        &remap->parcels, remap->latest};
}

static gf_status finish(const gf_remap *remap, gf_status status, gf_error *error)
{
    if (remap->parcels.failed || remap->path.failed)
        return gf_no_memory(error);
    return status;
}

gf_status gf_remap_combined(gf_remap *remap, const gf_flow *flow, double dt, const double *alpha,
                            gf_error *error)
{
    const gf_mesh *mesh = remap->rt.problem->mesh;
    const gf_rays rays = start(remap, flow);
    gf_rays_from_boundary(&rays, dt);
    bool any_forward = false;
    for (int cell = 0; cell < mesh->cells; cell++) {
        remap->wanted[cell] = alpha[cell] == 0;
        any_forward |= remap->wanted[cell];
        if (alpha[cell] > 0 && flow->injection[cell] > 0)
            gf_rays_from_injector(&rays, cell, dt);
    }
    gf_status status = GF_OK;
    if (any_forward)
        status = add_polygons(remap, &(pass){flow, dt, mesh->cells, NULL}, error);
    want_unfilled_cells(remap, alpha);
    if (status == GF_OK)
        status = add_polygons(remap, &(pass){flow, -dt, gf_destination_count(mesh), alpha}, error);
    return finish(remap, status, error);
}

gf_status gf_remap_mmoc(gf_remap *remap, const gf_flow *flow, double dt, gf_error *error)
{
    const gf_mesh *mesh = remap->rt.problem->mesh;
    const gf_rays rays = start(remap, flow);
    gf_rays_from_boundary(&rays, -dt);
    for (int cell = 0; cell < mesh->cells; cell++)
        remap->wanted[cell] = true;
    const pass forward = {flow, dt, gf_destination_count(mesh), NULL};
    return finish(remap, add_polygons(remap, &forward, error), error);
}
