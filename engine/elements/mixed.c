/* The velocities of an element are the constants and those with a mean of zero, and the two kinds
 * are orthogonal in the energy, the integral of u . L^-1 u. So with N the outward normals, as long
 * as the sides,
 *
 *     W = N L N' / |K| + the sum of f f' / energy(f)
 *
 * over the fluxes f of the second kind: x - centroid in a triangle, and its part along each axis in
 * a rectangle. Only the first term sees a linear pressure, which is therefore exact. */
#include "engine/elements/mixed.h"

/* A rectangle's corners may be off by this share of its sides: the digits of a mesh file. */
static const double crooked = 1e-6;

static bool is_rectangle(const gf_mesh *mesh, int cell)
{
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
        const gf_point at = gf_corner_point(mesh, j);
        const gf_point next = gf_minus(gf_corner_point(mesh, gf_next_corner(mesh, cell, j)), at);
        const gf_point last =
            gf_minus(gf_corner_point(mesh, gf_previous_corner(mesh, cell, j)), at);
        if (!(fabs(gf_dot(next, last)) <= crooked * gf_cross(next, last)))
            return false;
    }
    return true;
}

int gf_first_other_shape(const gf_mesh *mesh)
{
    for (int cell = 0; cell < mesh->cells; cell++) {
        const int sides = mesh->cell_start[cell + 1] - mesh->cell_start[cell];
        if (sides != 3 && !(sides == 4 && is_rectangle(mesh, cell)))
            return cell;
    }
    return -1;
}

/* v . L^-1 v */
static double resistance(gf_tensor l, gf_point v)
{
    const gf_point turned = {-v.y, v.x};
    return gf_dot(turned, gf_tensor_times(l, turned)) / (l.xx * l.yy - l.xy * l.xy);
}

void gf_mixed_fluxes(const gf_mesh *mesh, int cell, gf_tensor tensor, gf_side *sides, double *w)
{
    const int first = mesh->cell_start[cell], count = mesh->cell_start[cell + 1] - first;
    const double area = mesh->area[cell];
    double spread[4] = {0}, all = 0; /* of each side's middle from the centroid */
    for (int i = 0; i < count; i++) {
        const gf_point from = gf_minus(gf_corner_point(mesh, first + i), mesh->centroid[cell]);
        const gf_point to =
            gf_minus(gf_corner_point(mesh, first + (i + 1) % count), mesh->centroid[cell]);
        sides[i] = (gf_side){.normal = {to.y - from.y, from.x - to.x}};
        spread[i] = resistance(tensor, gf_times(0.5, gf_plus(from, to)));
        all += spread[i];
    }
    for (int i = 0; i < count; i++) {
        for (int j = 0; j <= i; j++) {
            const double rest = count == 3         ? 4 / (3 * all)
                                : (i - j) % 2 == 0 ? 1.5 / (spread[i % 2] + spread[i % 2 + 2])
                                                   : 0;
            *w = gf_dot(sides[i].normal, gf_tensor_times(tensor, sides[j].normal)) / area +
                 rest * area;
            sides[j].sum += j < i ? *w : 0;
            sides[i].sum += *w++;
        }
    }
}
