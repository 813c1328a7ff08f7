/* What crosses an edge in a step is whatever lies within dt of travel upstream, and pore volume is
 * flux times time of flight. A beam is an interval of a side, the flux through it, and the time
 * left at each of its ends, linear between. It starts as the whole edge with dt, and then:
 *
 *  1. splits, if it straddles the triangle's middle corner;
 *  2. takes flux x min(time left, transit time) of the triangle's fluid;
 *  3. loses the transit time, and the part of it whose time has run out;
 *  4. goes on upstream, until it runs out or reaches a tank, still fluid or the boundary.
 *
 * The flux is carried apart from the positions, so an edge's shares always add up. */
#include "engine/schemes/exact/beams.h"

#include "engine/schemes/stirred.h"

#include <stdlib.h>

/* A beam is not split for less than this fraction of its width. */
#define THINNEST_SPLIT 1e-14

/* Where two vertices all but tie for a maximum of psi, the sliver that rests is too thin to show in
 * a place near 1, and a beam can circle on the vertex itself in no time. So after this many
 * crossings, a beam that is within round-off of the top of its side ends there. */
enum { PATIENT_CROSSINGS = 4096 };
#define AT_THE_TOP (1 - 1e-14)

/* A value at each end of a beam. */
typedef double pair __attribute__((vector_size(16)));

typedef struct beam {
    pair place, time, x, y; /* x and y are relative to the start of the edge traced */
    double flux;            /* the fraction of the edge's, over 6 dt */
    gf_gate gate;
    unsigned crossings; /* since it left the edge, as part of whatever beams */
} beam;

struct gf_tracer {
    const gf_fan *fan;
    unsigned *slot; /* [donors] where each was last put among an edge's shares */
    beam *waiting;
    size_t waiting_capacity;
    gf_share *found; /* the shares of the edge in hand; zero past `count` */
    size_t found_capacity;
    unsigned count;
    char apart[128]; /* from the next thread's cache lines */
};

static void release(void *object)
{
    gf_tracer *tracer = object;
    free(tracer->waiting);
    free(tracer->found);
}

gf_tracer *gf_tracer_create(const gf_fan *fan)
{
    gf_pool *pool = fan->problem->pool;
    const gf_mesh *mesh = fan->problem->mesh;
    gf_tracer *tracer;
    if (!GF_OWN(pool, tracer, 1) || !gf_pool_defer(pool, release, tracer))
        return NULL;
    tracer->fan = fan;
    return GF_OWN(pool, tracer->slot, mesh->cells + mesh->boundary_edges) ? tracer : NULL;
}

/* Room for one more share and one more waiting beam. */
static bool make_room(gf_tracer *tracer, size_t waiting)
{
    const size_t zeroed = tracer->found_capacity;
    if (!GF_RESERVE(tracer->waiting, tracer->waiting_capacity, waiting + 1) ||
        !GF_RESERVE(tracer->found, tracer->found_capacity, tracer->count + 1))
        return false;
    for (size_t i = zeroed; i < tracer->found_capacity; i++)
        tracer->found[i] = (gf_share){0};
    return true;
}

static inline gf_share *share_of(gf_tracer *tracer, int donor)
{
    const unsigned last = tracer->slot[donor] < tracer->count ? tracer->slot[donor] : 0;
    const bool known = (tracer->found[last].donor == donor) & (tracer->count > 0);
    const unsigned slot = known ? last : tracer->count;
    tracer->count += !known;
    tracer->slot[donor] = slot;
    tracer->found[slot].donor = donor;
    return &tracer->found[slot];
}

static inline pair swapped(pair values)
{
    return (pair){values[1], values[0]};
}

/* The values on the part of a beam from fraction `from` to fraction `to` of it. */
static inline pair between(pair values, pair fractions)
{
    return values[0] + fractions * (values[1] - values[0]);
}

static inline beam part_of(beam whole, double from, double to)
{
    const pair fractions = {from, to};
    return (beam){.place = between(whole.place, fractions),
                  .time = between(whole.time, fractions),
                  .x = between(whole.x, fractions),
                  .y = between(whole.y, fractions),
                  .flux = whole.flux * (to - from),
                  .gate = whole.gate,
                  .crossings = whole.crossings};
}

/* Adds the trapezoid that a beam sweeps in `time`, with its first moment. */
static inline void sweep(gf_share *share, beam b, pair time, gf_point drift)
{
    const pair weight = b.flux * (2 * time + swapped(time));
    const pair x = weight * (b.x + 0.5 * drift.x * time), y = weight * (b.y + 0.5 * drift.y * time);
    share->volume += weight[0] + weight[1];
    share->moment.x += x[0] + x[1];
    share->moment.y += y[0] + y[1];
}

/* What left a tank before the time left, t, holds (start - limit) x the integral of
 * exp(-s / residence) up to t. That is averaged over the beam without cancellation. */
static void drain_tank(gf_share *share, beam b, double residence)
{
    const double early = gf_max(gf_min(b.time[0], b.time[1]), 0) / residence;
    const double z = fabs(b.time[1] - b.time[0]) / residence;
    share->volume += 3 * b.flux * (b.time[0] + b.time[1]);
    share->moment.x += 6 * b.flux * residence * (exp(-early) * gf_mean_filling(z) - expm1(-early));
}

static inline pair within_unit(pair values)
{
    return (pair){gf_min(gf_max(values[0], 0), 1), gf_min(gf_max(values[1], 0), 1)};
}

/* Takes the beam through the triangle's low or high lane. `along` is its place on that lane's short
 * side. False once its time has run out. */
static inline bool cross(beam *b, const gf_triangle *triangle, pair along, bool high,
                         gf_share *share)
{
    pair transit = triangle->transit * (high ? 1 - along : along);
    pair left = b->time - transit;
    if (left[0] <= 0 && left[1] <= 0) {
        sweep(share, *b, b->time, triangle->drift);
        return false;
    }
    if (left[0] < 0 || left[1] < 0) {
        const double at = left[0] / (left[0] - left[1]);
        const bool first_ends = left[0] < 0;
        const beam spent = part_of(*b, first_ends ? 0 : at, first_ends ? at : 1);
        const pair rest = {first_ends ? at : 0, first_ends ? 1 : at};
        sweep(share, spent, spent.time, triangle->drift);
        *b = part_of(*b, rest[0], rest[1]);
        transit = between(transit, rest);
        left = (pair){gf_max(left[0], 0), gf_max(left[1], 0)};
    }
    sweep(share, *b, transit, triangle->drift);
    b->time = left;
    b->x += triangle->drift.x * transit;
    b->y += triangle->drift.y * transit;
    b->gate = triangle->next[high];
    return true;
}

/* One step upstream. A beam that splits leaves its high part on top of `waiting`. */
static inline bool advance(gf_tracer *tracer, beam *b, size_t *waiting)
{
    if (b->gate < 0) {
        sweep(share_of(tracer, ~b->gate), *b, b->time, (gf_point){0, 0});
        return false;
    }
    const gf_triangle *triangle = &tracer->fan->triangle[b->gate >> 2];
    gf_share *share = share_of(tracer, triangle->cell);
    const double middle = triangle->middle;
    pair along = b->place;
    bool high;
    if (triangle->passage == GF_TO_LONG_SIDE) {
        high = (b->gate & 3) == triangle->high_side;
        b->place = high ? middle + (1 - middle) * along : middle * along;
    } else if (triangle->passage == GF_FROM_LONG_SIDE) {
        const double width = along[1] - along[0], margin = THINNEST_SPLIT * width;
        high = along[0] >= middle - margin && middle < 1;
        if (!high && along[1] > middle + margin) {
            const double at = (middle - along[0]) / width;
            beam *upper = &tracer->waiting[(*waiting)++];
            *upper = part_of(*b, at, 1);
            upper->place[0] = middle;
            *b = part_of(*b, 0, at);
            along[1] = middle;
        }
        b->place = along = within_unit(high ? (along - middle) / (1 - middle) : along / middle);
    } else {
        if (triangle->passage == GF_TANK)
            drain_tank(share, *b, triangle->transit);
        else
            sweep(share, *b, b->time, (gf_point){0, 0});
        return false;
    }
    return cross(b, triangle, along, high, share);
}

/* The edge, less the slivers that rest at its ends. Psi rises from `low` to `high`. */
static beam first_beam(const gf_fan *fan, int e, double dt, gf_point *origin)
{
    const gf_mesh *mesh = fan->problem->mesh;
    const gf_edge *edge = &mesh->edge[e];
    const bool forward = fan->flux[e] > 0;
    const int low = edge->vertex[!forward], high = edge->vertex[forward];
    const double whole = fabs(fan->flux[e]) + fan->resting[low] + fan->resting[high];
    const pair place = {fan->resting[low] / whole, 1 - fan->resting[high] / whole};
    const gf_point along = gf_minus(mesh->vertex[high], mesh->vertex[low]);
    *origin = mesh->vertex[low];
    return (beam){.place = place,
                  .time = {dt, dt},
                  .x = along.x * place,
                  .y = along.y * place,
                  .flux = 1 / (6 * dt),
                  .gate = forward ? 4 * edge->corner[0] : fan->across[edge->corner[0]]};
}

/* Moves the shares found to the list, with their moments about the donors' centroids. */
static bool hand_over(gf_tracer *tracer, gf_point origin, gf_shares *shares)
{
    const gf_mesh *mesh = tracer->fan->problem->mesh;
    if (shares->count + tracer->count > shares->capacity &&
        !GF_RESERVE(shares->items, shares->capacity, shares->count + tracer->count))
        return false;
    for (unsigned i = 0; i < tracer->count; i++) {
        gf_share share = tracer->found[i];
        if (share.donor < mesh->cells &&
            tracer->fan->triangle[mesh->cell_start[share.donor]].passage != GF_TANK)
            share.moment =
                gf_plus(share.moment,
                        gf_times(share.volume, gf_minus(origin, mesh->centroid[share.donor])));
        shares->items[shares->count++] = share;
        tracer->found[i] = (gf_share){0};
    }
    tracer->count = 0;
    return true;
}

static bool end_if_circling(gf_tracer *tracer, beam b)
{
    if (b.place[0] < AT_THE_TOP || b.gate < 0)
        return false;
    const gf_triangle *triangle = &tracer->fan->triangle[b.gate >> 2];
    if (triangle->passage == GF_TANK)
        return false;
    sweep(share_of(tracer, triangle->cell), b, b.time, (gf_point){0, 0});
    return true;
}

static gf_trace_end give_up(gf_tracer *tracer)
{
    while (tracer->count > 0)
        tracer->found[--tracer->count] = (gf_share){0};
    return GF_TRACE_TOO_LONG;
}

gf_trace_end gf_trace_edge(gf_tracer *tracer, int edge, gf_journey journey, gf_shares *shares)
{
    if (tracer->fan->flux[edge] == 0)
        return GF_TRACED;
    const unsigned triangles = (unsigned)tracer->fan->problem->mesh->corners;
    gf_point origin;
    beam b = first_beam(tracer->fan, edge, journey.dt, &origin);
    for (size_t waiting = 0;; b.crossings++) {
        if ((waiting >= tracer->waiting_capacity || tracer->count >= tracer->found_capacity) &&
            !make_room(tracer, waiting))
            return GF_TRACE_NO_MEMORY;
        const bool long_way = b.crossings > PATIENT_CROSSINGS;
        if (long_way && b.crossings > triangles && journey.circling-- == 0)
            return give_up(tracer);
        if (!(long_way && end_if_circling(tracer, b)) && advance(tracer, &b, &waiting))
            continue;
        if (waiting == 0)
            return hand_over(tracer, origin, shares) ? GF_TRACED : GF_TRACE_NO_MEMORY;
        b = tracer->waiting[--waiting];
    }
}
