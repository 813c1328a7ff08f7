#include "engine/schemes/paper/rays.h"

#include "engine/schemes/stirred.h"

enum { RAYS_PER_PIECE = 8, MAX_RAYS = 8192 };

/* Fluid that passes an edge. Out of an injector only the injected part counts. By Liouville's
 * theorem that is 1 - exp(-filling t) at the time t into the step, until at the time `filled` it
 * reaches `injected`, the well's share of all that leaves the cell. */
typedef struct stream {
    int node, edge;
    double flux, duration;
    double filling, filled, injected;
    size_t first; /* of its parcels */
} stream;

/* The volume, for a unit flux, that by the end of the step has travelled for longer than `time`. */
static double volume_beyond(const stream *s, double time)
{
    const double passing = fabs(s->duration) - time, early = gf_min(passing, s->filled);
    return early * gf_mean_filling(s->filling * early) + (passing - early) * s->injected;
}

/* A stream has one parcel for a node, however many rays and laps of an eddy take it there. */
static void deposit(const gf_rays *rays, const stream *s, int node, double volume)
{
    if (!(volume > 0))
        return;
    const gf_parcel parcel = gf_tracked_parcel(s->node, node, s->duration, volume);
    gf_parcels *parcels = rays->parcels;
    const size_t at = rays->latest[node];
    if (at >= s->first && at < parcels->count && parcels->item[at].from == parcel.from &&
        parcels->item[at].to == parcel.to) {
        parcels->item[at].volume += volume;
    } else {
        rays->latest[node] = parcels->count;
        gf_parcels_add(parcels, parcel);
    }
}

static void follow_ray(const gf_rays *rays, const stream *s, double fraction, double flux)
{
    const gf_mesh *mesh = rays->rt->problem->mesh;
    gf_path *path = rays->path;
    path->count = 0;
    const gf_foot foot =
        gf_track(rays->rt, gf_particle_on_edge(mesh, s->edge, fraction), s->duration, path);
    double ahead = volume_beyond(s, 0);
    for (size_t i = 0; i < path->count; i++) {
        if (i + 1 < path->count && path->leg[i + 1].cell == path->leg[i].cell)
            continue;
        const double beyond = volume_beyond(s, path->leg[i].time);
        deposit(rays, s, path->leg[i].cell, flux * (ahead - beyond));
        ahead = beyond;
    }
    deposit(rays, s, foot.exit < 0 ? foot.cell : gf_boundary_node(mesh, foot.exit), flux * ahead);
}

/* A stream that fills n cells may fan out over about sqrt(n) of them. */
static void follow_stream(const gf_rays *rays, const stream *s, int cell)
{
    const double n = s->flux * fabs(s->duration) / rays->rt->capacity[cell];
    const int count =
        (int)gf_min(RAYS_PER_PIECE * (rays->points + 1.0) * round(sqrt(1 + n)), MAX_RAYS);
    for (int i = 0; i < count; i++)
        follow_ray(rays, s, (i + 0.5) / count, s->flux / count);
}

void gf_rays_from_boundary(const gf_rays *rays, double duration)
{
    const gf_mesh *mesh = rays->rt->problem->mesh;
    for (int b = 0; b < mesh->boundary_edges; b++) {
        const int edge = mesh->boundary_edge[b];
        const double flux = rays->flow->flux[edge];
        const stream s = {gf_boundary_node(mesh, b),    edge, fabs(flux), duration, .injected = 1,
                          .first = rays->parcels->count};
        if (flux * duration < 0)
            follow_stream(rays, &s, mesh->edge[edge].cell[0]);
    }
}

void gf_rays_from_injector(const gf_rays *rays, int cell, double dt)
{
    const gf_mesh *mesh = rays->rt->problem->mesh;
    const gf_flow *flow = rays->flow;
    double leaving = flow->production[cell];
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
        leaving += gf_max(gf_corner_outflow(mesh, j, flow->flux), 0);

    stream s = {.node = gf_injection_node(mesh, cell),
                .duration = dt,
                .first = rays->parcels->count,
                .filling = flow->injection[cell] / rays->rt->capacity[cell],
                .injected = flow->injection[cell] / gf_max(leaving, flow->injection[cell])};
    s.filled = s.injected < 1 ? -log1p(-s.injected) / s.filling : INFINITY;
    double staying = flow->injection[cell] * dt;
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
        s.edge = mesh->corner_edge[j];
        s.flux = gf_corner_sign(mesh, j) * flow->flux[s.edge];
        if (s.flux > 0) {
            follow_stream(rays, &s, cell);
            staying -= s.flux * volume_beyond(&s, 0);
        }
    }
    deposit(rays, &s, cell, staying);
}
