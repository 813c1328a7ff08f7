#include "engine/schemes/mfem/point.h"

enum { MOST_CROSSINGS = 100000 };

gf_quadrature_point gf_point_on_side(const gf_mesh *mesh, int cell, int corner, double along)
{
    const int sides = gf_side_count(mesh, cell), i = corner - mesh->cell_start[cell];
    gf_quadrature_point point = {cell, {1, 1, 1, 1}, 0};
    point.s[i] = 0;
    point.s[(i + 1) % sides] = 1 - along;
    point.s[(i + sides - 1) % sides] = along;
    return point;
}

/* ds_j/dt = growth[j] s_j - out[j] */
typedef struct motion {
    int sides;
    double out[4], growth[4];
} motion;

static motion motion_in(const gf_tracker *tracker, int cell)
{
    const gf_mesh *mesh = tracker->mesh;
    const int first = mesh->cell_start[cell];
    motion m = {.sides = gf_side_count(mesh, cell)};
    const double scale = (m.sides == 3 ? 0.5 : 1) / tracker->capacity[cell];
    for (int j = 0; j < m.sides; j++)
        m.out[j] =
            scale * gf_corner_sign(mesh, first + j) * tracker->flux[mesh->corner_edge[first + j]];
    for (int j = 0; j < m.sides; j++)
        m.growth[j] = m.sides == 3 ? m.out[0] + m.out[1] + m.out[2] : m.out[j] + m.out[(j + 2) % 4];
    return m;
}

/* The side that the point reaches before `*time`, which becomes the time of that; or -1. */
static int first_side(const motion *m, const gf_quadrature_point *point, double *time)
{
    int side = -1;
    for (int j = 0; j < m->sides; j++) {
        const double slower = m->growth[j] * point->s[j], speed = m->out[j] - slower;
        /* It is never faster than at one end of its way, which spares most logarithms. */
        if (m->out[j] <= 0 || speed <= 0 || point->s[j] >= *time * gf_max(speed, m->out[j]))
            continue;
        const double z = slower / speed;
        const double needed = point->s[j] / speed * (z == 0 ? 1 : log1p(z) / z);
        if (needed < *time) {
            *time = needed;
            side = j;
        }
    }
    return side;
}

/* The coordinates are kept within the cell, and their sums at 1, against round-off. */
static void advance(const motion *m, gf_quadrature_point *point, double time)
{
    double *s = point->s, reach = 0;
    for (int j = 0; j < 2; j++) {
        const double z = gf_min(m->growth[j] * time, 600);
        if (j == 0 || m->sides == 4)
            reach = time * (z == 0 ? 1 : expm1(z) / z);
        const double most = m->sides == 3 && j == 1 ? 1 - s[0] : 1;
        s[j] = gf_max(0, gf_min(s[j] + (m->growth[j] * s[j] - m->out[j]) * reach, most));
    }
    s[2] = 1 - s[0] - (m->sides == 3 ? s[1] : 0);
    s[3] = 1 - s[1];
}

static void cross(const gf_tracker *tracker, gf_quadrature_point *point, int sides, int side)
{
    const gf_mesh *mesh = tracker->mesh;
    const int e = mesh->corner_edge[mesh->cell_start[point->cell] + side];
    const int beyond = mesh->edge[e].cell[0] == point->cell, cell = mesh->edge[e].cell[beyond];
    const double mass = point->mass;
    if (cell < 0) {
        gf_sum_add(&tracker->exported[e], mass);
        *point = (gf_quadrature_point){.cell = -1};
        return;
    }
    *point =
        gf_point_on_side(mesh, cell, mesh->edge[e].corner[beyond], point->s[(side + 1) % sides]);
    point->mass = mass;
}

void gf_tracker_move(const gf_tracker *tracker, gf_quadrature_point *point, double duration)
{
    for (int crossings = 0; point->cell >= 0 && duration > 0; crossings++) {
        const int cell = point->cell;
        const motion m = motion_in(tracker, cell);
        double time = duration;
        const int side = crossings < MOST_CROSSINGS ? first_side(&m, point, &time) : -1;
        if (crossings < MOST_CROSSINGS)
            advance(&m, point, time);
        if (tracker->production[cell] > 0) {
            const double lost = -expm1(-time * tracker->production[cell] / tracker->capacity[cell]);
            gf_sum_add(&tracker->produced[cell], lost * point->mass);
            point->mass -= lost * point->mass;
        }
        if (side < 0)
            return;
        duration -= time;
        cross(tracker, point, m.sides, side);
    }
}
