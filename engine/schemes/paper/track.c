/* In a triangle with rates a_i, and b their sum, the barycentric coordinates obey
 * dw_i/dt = b w_i - a_i. So a point moves in a straight line,
 *
 *     w_i(t) = w_i - (a_i - b w_i) g,    g = (exp(b t) - 1) / b,
 *
 * and leaves by the side whose coordinate first reaches zero. Only a side with outflow counts, and
 * a coordinate that is zero on a side without flow stays exactly zero: points keep to walls. */
#include "engine/schemes/paper/track.h"

enum {
    MAX_CROSSINGS = 100000,
    STALL_CROSSINGS = 64 /* a point is stuck if this many take less than STALL_TIME of the track */
};
static const double STALL_TIME = 1e-9;
static const double SERIES_BELOW = 1e-8; /* where two terms of exp and log give every digit */
static const double MAX_EXPONENT = 600;

/* A point this close to a stagnation point, in barycentric terms, is on it and stays. Round-off
 * would otherwise choose its way, and break the symmetry of a symmetric case. */
static const double STAGNANT = 1e-8;
static const double ON_POINT = 1e-10; /* likewise for a vertex or a centre, from which it goes on */

gf_particle gf_particle_on_edge(const gf_mesh *mesh, int edge, double fraction)
{
    return (gf_particle){mesh->edge[edge].corner[0], {0, 1 - fraction, fraction}};
}

gf_particle gf_particle_at_centre(const gf_mesh *mesh, int cell)
{
    return (gf_particle){mesh->cell_start[cell], {1, 0, 0}};
}

static inline gf_point position(const gf_rt_velocity *rt, const gf_particle *particle)
{
    const gf_mesh *mesh = rt->problem->mesh;
    const gf_rt_triangle *triangle = &rt->triangle[particle->triangle];
    const gf_point a = mesh->vertex[mesh->corner_vertex[particle->triangle]];
    const gf_point b = mesh->vertex[mesh->corner_vertex[triangle->across[1]]];
    const gf_point inward =
        gf_times(particle->weight[0], gf_minus(mesh->centre[triangle->cell], a));
    return gf_plus(a, gf_plus(inward, gf_times(particle->weight[2], gf_minus(b, a))));
}

static inline double time_of_reach(double g, double b)
{
    const double x = b * g;
    if (fabs(x) < SERIES_BELOW)
        return g * (1 - x / 2);
    return x > -1 ? log1p(x) / b : INFINITY;
}

static inline double reach_in_time(double t, double b)
{
    const double x = b * t;
    return fabs(x) < SERIES_BELOW ? t * (1 + x / 2) : expm1(gf_min(x, MAX_EXPONENT)) / b;
}

/* A source magnifies round-off, which at the very point that it flows from is all there is. */
static inline void normalise(double *w, int side)
{
    const double total = w[0] + w[1] + w[2];
    w[0] = total > 0 ? w[0] / total : side != 0;
    w[1] = total > 0 ? w[1] / total : side == 0;
    w[2] = total > 0 ? w[2] / total : 0;
}

/* Moves through a triangle for at most `*left`, and takes off the time used. Returns the side
 * reached, or -1 if the time ran out. */
static inline int cross_triangle(const gf_rt_triangle *triangle, double direction, double *w,
                                 double *left, double *expansion)
{
    const double b = direction * (triangle->rate[0] + triangle->rate[1] + triangle->rate[2]);
    double closing[3], g = INFINITY;
    int side = -1;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        const double a = direction * triangle->rate[i];
        closing[i] = a - b * w[i];
        if (a > 0 && closing[i] > 0 && w[i] / closing[i] < g) {
            g = w[i] / closing[i];
            side = i;
        }
    }
    if (fabs(closing[0]) + fabs(closing[1]) + fabs(closing[2]) < STAGNANT * b) {
        g = 0;
        side = -1;
    }
    double time = side < 0 ? INFINITY : time_of_reach(g, b);
    if (time >= *left) {
        time = *left;
        g = gf_min(reach_in_time(time, b), g);
        side = -1;
    }
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++)
        w[i] = i == side ? 0 : gf_max(w[i] - closing[i] * g, 0);
    if (b * g > SERIES_BELOW)
        normalise(w, side);
    *left -= time;
    *expansion += 2 * b * time;
    return side;
}

/* The number that a point or side has in the triangle behind any side. */
static inline int swapped(int index)
{
    return index == 0 ? 0 : 3 - index;
}

static inline gf_particle behind(const gf_rt_velocity *rt, const gf_particle *particle, int side)
{
    const double *w = particle->weight;
    return (gf_particle){rt->triangle[particle->triangle].across[side], {w[0], w[2], w[1]}};
}

static gf_point velocity(const gf_rt_velocity *rt, const gf_particle *particle)
{
    const gf_mesh *mesh = rt->problem->mesh;
    const gf_rt_triangle *triangle = &rt->triangle[particle->triangle];
    const double *a = triangle->rate, *w = particle->weight, b = a[0] + a[1] + a[2];
    const gf_point first = mesh->vertex[mesh->corner_vertex[particle->triangle]];
    const gf_point second = mesh->vertex[mesh->corner_vertex[triangle->across[1]]];
    return gf_plus(gf_times(b * w[0] - a[0], gf_minus(mesh->centre[triangle->cell], first)),
                   gf_times(b * w[2] - a[2], gf_minus(second, first)));
}

/* The velocity jumps across sides, so a point on one may have several ways to go. Taking the
 * fastest makes its track independent of the numbering. */
typedef struct choice {
    gf_particle best;
    gf_point velocity;
    bool forks;
} choice;

static void consider(const gf_rt_velocity *rt, const gf_particle *particle, choice *c)
{
    const gf_point u = velocity(rt, particle);
    c->forks |= fabs(gf_cross(u, c->velocity)) > STAGNANT * gf_dot(u, c->velocity);
    if (gf_dot(u, u) > gf_dot(c->velocity, c->velocity)) {
        c->best = *particle;
        c->velocity = u;
    }
}

/* Considers each triangle into which the flow leads from one of its points. The walk round the
 * point goes one way and, if that meets the boundary, the other way too. */
static choice choose_at_point(const gf_rt_velocity *rt, int start, int start_point,
                              double direction)
{
    choice c = {.best = {.triangle = start}};
    c.best.weight[start_point] = 1;
    const gf_particle first = c.best;
    for (int turn = 1; turn <= 2; turn++) {
        gf_particle particle = first;
        int point = start_point, side = (point + turn) % 3;
        do {
            const double *rate = rt->triangle[particle.triangle].rate;
            if (direction * rate[side] <= 0 && direction * rate[3 - point - side] <= 0)
                consider(rt, &particle, &c);
            particle = behind(rt, &particle, side);
            point = swapped(point);
            side = 3 - point - swapped(side);
        } while (particle.triangle >= 0 && particle.triangle != start);
        if (particle.triangle == start)
            break;
    }
    return c;
}

/* Returns false if the particle is on a saddle. */
static inline bool choose_way(const gf_rt_velocity *rt, gf_particle *particle, double direction)
{
    const double *w = particle->weight;
    if (gf_max(gf_max(w[0], w[1]), w[2]) < 1 - ON_POINT)
        return true;
    const int point = (w[1] > 0.5) + 2 * (w[2] > 0.5);
    const choice c = choose_at_point(rt, particle->triangle, point, direction);
    *particle = c.best;
    return !c.forks;
}

static gf_particle choose_side_of_edge(const gf_rt_velocity *rt, gf_particle particle)
{
    const gf_rt_triangle *triangle = &rt->triangle[particle.triangle];
    if (particle.weight[0] != 0 || triangle->rate[0] != 0 || triangle->across[0] < 0)
        return particle;
    const gf_particle other = behind(rt, &particle, 0);
    choice c = {.best = particle};
    consider(rt, &particle, &c);
    consider(rt, &other, &c);
    return c.best;
}

static void add_leg(gf_path *path, gf_leg leg)
{
    if (GF_RESERVE(path->leg, path->capacity, path->count + 1))
        path->leg[path->count++] = leg;
    else
        path->failed = true;
}

gf_foot gf_track(const gf_rt_velocity *rt, gf_particle particle, double duration, gf_path *path)
{
    gf_note_work();
    const double direction = duration < 0 ? -1 : 1, span = fabs(duration);
    double left = span, left_at_check = span;
    gf_foot foot = {.exit = -1};
    particle = choose_side_of_edge(rt, particle);
    bool moved = true;
    for (int crossings = 1; crossings <= MAX_CROSSINGS; crossings++) {
        if (moved && !choose_way(rt, &particle, direction))
            break;
        const gf_rt_triangle *triangle = &rt->triangle[particle.triangle];
        const double before = left;
        const int side =
            cross_triangle(triangle, direction, particle.weight, &left, &foot.expansion);
        moved = left < before;
        if (path && moved)
            add_leg(path, (gf_leg){position(rt, &particle), triangle->cell, span - left});
        if (side < 0)
            break;
        if (triangle->across[side] < 0) {
            foot.exit = -1 - triangle->across[side];
            break;
        }
        particle = behind(rt, &particle, side);
        if (crossings % STALL_CROSSINGS == 0) {
            if (left_at_check - left < STALL_TIME * span)
                break;
            left_at_check = left;
        }
    }
    foot.at = position(rt, &particle);
    foot.cell = rt->triangle[particle.triangle].cell;
    return foot;
}
