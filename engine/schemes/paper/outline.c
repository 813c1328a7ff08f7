#include "engine/schemes/paper/outline.h"

#include <stdlib.h>
#include <string.h>

/* Near wells an edge is drawn out many times, and chords between a few points would cross those of
 * the next edge. So a piece is halved while its image is longer than MAX_STRETCH times the spacing
 * asked for. It is also halved to find where the image meets the boundary or turns a corner of it;
 * the area missed there falls by 4 with each halving. */
static const double MAX_STRETCH = 2;
static const double CORNER_COSINE = 0.9;
enum { STRETCH_HALVINGS = 6, EXIT_HALVINGS = 20 };

typedef struct span {
    int block, count;
    size_t first;
} span;

struct gf_outlines {
    const gf_rt_velocity *rt;
    const gf_mesh *mesh;
    int *edge_points; /* [edges] asked for */
    int most_points;
    int *vertex_edge; /* [vertices] an edge that ends there; -1 on the boundary */
    int (*ends)[2];   /* [edges] the feet of its vertices */

    bool *sweeps; /* [edges] on the boundary, and its tracks lead inward */
    /* [vertices + boundary_edges] of the inner vertices, then of the start of each boundary edge.
     * Cells that touch at a vertex only thus have a track each from it. */
    gf_foot *foot;
    span *inner; /* [edges] the tracked points between the vertices, in `block` */
    gf_points block[GF_BLOCKS];
    span *trail; /* [boundary_edges] the legs of the track from its start, in `trails` */
    gf_path trails;
};

/* ceil(log2(diameter^2 / area)), which is 1 for a square however that is rounded. */
static int points_by_regularity(const gf_mesh *mesh, int cell)
{
    double widest = 0;
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
        for (int k = mesh->cell_start[cell]; k < j; k++) {
            const gf_point chord = gf_minus(gf_corner_point(mesh, j), gf_corner_point(mesh, k));
            widest = gf_max(widest, gf_dot(chord, chord));
        }
    return (int)ceil(log2(widest / mesh->area[cell]) - 1e-6);
}

static int points_of_cell(const gf_mesh *mesh, int cell, int option)
{
    switch (option) {
    case GF_POINTS_NONE:
        return 0;
    case GF_POINTS_REGULARITY:
        return points_by_regularity(mesh, cell);
    case GF_POINTS_DOUBLE_REGULARITY:
        return 2 * points_by_regularity(mesh, cell) + 1;
    default:
        return option;
    }
}

/* Walks round the start of a boundary edge, from cell to cell, until the boundary comes again. */
static void share_foot(gf_outlines *o, int boundary)
{
    const gf_mesh *mesh = o->mesh;
    int e = mesh->boundary_edge[boundary], side = 0;
    o->vertex_edge[mesh->edge[e].vertex[0]] = -1;
    o->ends[e][0] = mesh->vertices + boundary;
    while (mesh->edge[e].cell[side] >= 0) {
        const int before =
            gf_previous_corner(mesh, mesh->edge[e].cell[side], mesh->edge[e].corner[side]);
        e = mesh->corner_edge[before];
        side = mesh->edge[e].corner[0] == before;
        o->ends[e][side] = mesh->vertices + boundary;
    }
}

static void release(void *object)
{
    gf_outlines *outlines = object;
    for (int block = 0; block < GF_BLOCKS; block++)
        free(outlines->block[block].point);
    free(outlines->trails.leg);
}

gf_outlines *gf_outlines_create(const gf_rt_velocity *rt)
{
    gf_pool *pool = rt->problem->pool;
    const gf_mesh *mesh = rt->problem->mesh;
    gf_outlines *o;
    if (!GF_OWN(pool, o, 1) || !gf_pool_defer(pool, release, o))
        return NULL;
    o->rt = rt;
    o->mesh = mesh;
    if (!(GF_OWN(pool, o->edge_points, mesh->edges) &&
          GF_OWN(pool, o->vertex_edge, mesh->vertices) && GF_OWN(pool, o->ends, mesh->edges) &&
          GF_OWN(pool, o->sweeps, mesh->edges) &&
          GF_OWN(pool, o->foot, mesh->vertices + mesh->boundary_edges) &&
          GF_OWN(pool, o->inner, mesh->edges) && GF_OWN(pool, o->trail, mesh->boundary_edges)))
        return NULL;

    for (int cell = 0; cell < mesh->cells; cell++) {
        const int points = points_of_cell(mesh, cell, rt->problem->input->scheme.points_per_edge);
        if (points > o->most_points)
            o->most_points = points;
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
            const int edge = mesh->corner_edge[j];
            o->vertex_edge[mesh->corner_vertex[j]] = edge;
            if (points > o->edge_points[edge])
                o->edge_points[edge] = points;
        }
    }
    for (int e = 0; e < mesh->edges; e++)
        memcpy(o->ends[e], mesh->edge[e].vertex, sizeof o->ends[e]);
    for (int b = 0; b < mesh->boundary_edges; b++)
        share_foot(o, b);
    return o;
}

int gf_outlines_points(const gf_outlines *outlines)
{
    return outlines->most_points;
}

/* ---- Vertices ---- */

static gf_particle particle_at_vertex(const gf_outlines *o, int vertex)
{
    const int edge = o->vertex_edge[vertex];
    return gf_particle_on_edge(o->mesh, edge, o->mesh->edge[edge].vertex[0] == vertex ? 0 : 1);
}

static bool touches_wanted(const gf_mesh *mesh, int vertex, const bool *wanted)
{
    for (int i = mesh->vertex_start[vertex]; i < mesh->vertex_start[vertex + 1]; i++)
        if (wanted[mesh->vertex_cell[i]])
            return true;
    return false;
}

static void track_vertices(gf_outlines *o, const gf_flow *flow, double duration, const bool *wanted)
{
    const gf_mesh *mesh = o->mesh;
    o->trails.count = 0;
    for (int b = 0; b < mesh->boundary_edges; b++) {
        const int edge = mesh->boundary_edge[b];
        const size_t first = o->trails.count;
        o->sweeps[edge] = duration * flow->flux[edge] < 0;
        o->foot[mesh->vertices + b] =
            gf_track(o->rt, gf_particle_on_edge(mesh, edge, 0), duration, &o->trails);
        o->trail[b] = (span){.first = first, .count = (int)(o->trails.count - first)};
    }
#pragma omp parallel for schedule(dynamic, 256) num_threads(o->rt->problem->threads)
    for (int v = 0; v < mesh->vertices; v++)
        if (o->vertex_edge[v] >= 0 && touches_wanted(mesh, v, wanted))
            o->foot[v] = gf_track(o->rt, particle_at_vertex(o, v), duration, NULL);
}

/* ---- Edges ---- */

typedef struct edge_job {
    const gf_outlines *outlines;
    int edge;
    double duration;
    double longest_squared;
    gf_points *points;
} edge_job;

typedef struct sample {
    double fraction;
    gf_foot foot;
} sample;

static sample take_sample(const edge_job *job, double fraction)
{
    const gf_particle particle = gf_particle_on_edge(job->outlines->mesh, job->edge, fraction);
    return (sample){fraction, gf_track(job->outlines->rt, particle, job->duration, NULL)};
}

static bool end_alike(const gf_mesh *mesh, int exit, int other_exit)
{
    if (exit == other_exit || exit < 0 || other_exit < 0)
        return exit == other_exit;
    const gf_point a = gf_edge_normal(mesh, mesh->boundary_edge[exit]);
    const gf_point b = gf_edge_normal(mesh, mesh->boundary_edge[other_exit]);
    return gf_dot(a, b) > CORNER_COSINE * gf_length(a) * gf_length(b);
}

static void add_between(const edge_job *job, const sample *from, const sample *to, int halvings)
{
    const gf_point chord = gf_minus(to->foot.at, from->foot.at);
    const bool stretched =
        halvings < STRETCH_HALVINGS && gf_dot(chord, chord) > job->longest_squared;
    const bool broken =
        halvings < EXIT_HALVINGS && !end_alike(job->outlines->mesh, from->foot.exit, to->foot.exit);
    if (!stretched && !broken)
        return;
    const sample middle = take_sample(job, (from->fraction + to->fraction) / 2);
    add_between(job, from, &middle, halvings + 1);
    gf_points_add(job->points, middle.foot.at);
    add_between(job, &middle, to, halvings + 1);
}

static void track_edge(const gf_outlines *o, const gf_flow *flow, int e, double duration,
                       gf_points *points)
{
    const gf_edge *edge = &o->mesh->edge[e];
    const bool at_well = gf_flow_has_well(flow, edge->cell[0]) ||
                         (edge->cell[1] >= 0 && gf_flow_has_well(flow, edge->cell[1]));
    const int pieces = 1 + (at_well ? 4 * o->most_points + 1 : o->edge_points[e]);
    const double longest =
        MAX_STRETCH * gf_length(gf_edge_normal(o->mesh, e)) / (1 + o->edge_points[e]);
    const edge_job job = {o, e, duration, longest * longest, points};

    sample last = {0, o->foot[o->ends[e][0]]};
    for (int i = 1; i < pieces; i++) {
        const sample next = take_sample(&job, (double)i / pieces);
        add_between(&job, &last, &next, 0);
        gf_points_add(points, next.foot.at);
        last = next;
    }
    add_between(&job, &last, &(sample){1, o->foot[o->ends[e][1]]}, 0);
}

static void track_block(gf_outlines *o, const gf_flow *flow, double duration, const bool *wanted,
                        int block)
{
    const gf_mesh *mesh = o->mesh;
    gf_points points = o->block[block]; /* a copy, so that threads write to no common line */
    points.count = 0;
    const int end = gf_block_start(mesh->edges, block + 1);
    for (int e = gf_block_start(mesh->edges, block); e < end; e++) {
        const int *cell = mesh->edge[e].cell;
        const size_t first = points.count;
        if (cell[1] < 0 ? o->sweeps[e] : wanted[cell[0]] || wanted[cell[1]])
            track_edge(o, flow, e, duration, &points);
        o->inner[e] = (span){block, (int)(points.count - first), first};
    }
    o->block[block] = points;
}

gf_status gf_outlines_track(gf_outlines *outlines, const gf_flow *flow, double duration,
                            const bool *wanted, gf_error *error)
{
    track_vertices(outlines, flow, duration, wanted);
    bool failed = outlines->trails.failed;
#pragma omp parallel for schedule(dynamic) reduction(|| \
                                                     : failed) \
    num_threads(outlines->rt->problem->threads)
    for (int block = 0; block < GF_BLOCKS; block++) {
        track_block(outlines, flow, duration, wanted, block);
        failed = failed || outlines->block[block].failed;
    }
    return failed ? gf_no_memory(error) : GF_OK;
}

/* ---- Polygons. Each function adds a side without its last point. ---- */

static void add_image(const gf_outlines *o, int edge, bool reversed, gf_points *polygon)
{
    const span inner = o->inner[edge];
    gf_points_add(polygon, o->foot[o->ends[edge][reversed]].at);
    for (int i = 0; i < inner.count; i++) {
        const size_t place = inner.first + (size_t)(reversed ? inner.count - 1 - i : i);
        gf_points_add(polygon, o->block[inner.block].point[place]);
    }
}

/* From the first vertex's foot back along its track, along the edge, and down the other track. */
static void add_detour(const gf_outlines *o, int edge, gf_points *polygon)
{
    const int *ends = o->mesh->edge[edge].vertex;
    const span back = o->trail[o->ends[edge][0] - o->mesh->vertices];
    const span on = o->trail[o->ends[edge][1] - o->mesh->vertices];
    for (int i = back.count - 1; i >= 0; i--)
        gf_points_add(polygon, o->trails.leg[back.first + (size_t)i].at);
    gf_points_add(polygon, o->mesh->vertex[ends[0]]);
    gf_point next = o->mesh->vertex[ends[1]];
    for (int i = 0; i < on.count; i++) {
        gf_points_add(polygon, next);
        next = o->trails.leg[on.first + (size_t)i].at;
    }
}

int gf_outline(const gf_outlines *outlines, int node, gf_points *polygon)
{
    const gf_mesh *mesh = outlines->mesh;
    polygon->count = 0;
    if (node >= mesh->cells) {
        const int edge = mesh->boundary_edge[node - mesh->cells];
        if (outlines->sweeps[edge]) {
            add_detour(outlines, edge, polygon);
            add_image(outlines, edge, true, polygon);
        }
        return mesh->edge[edge].cell[0];
    }
    for (int j = mesh->cell_start[node]; j < mesh->cell_start[node + 1]; j++) {
        const int edge = mesh->corner_edge[j];
        if (mesh->edge[edge].cell[1] < 0 && !outlines->sweeps[edge])
            add_detour(outlines, edge, polygon);
        else
            add_image(outlines, edge, mesh->edge[edge].corner[0] != j, polygon);
    }
    const int first = mesh->cell_start[node], edge = mesh->corner_edge[first];
    return outlines->foot[outlines->ends[edge][mesh->edge[edge].corner[0] != first]].cell;
}
