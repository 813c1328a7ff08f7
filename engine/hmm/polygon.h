/* HMM's local matrix on a polygon: all that it needs of a cell's shape. For hmm.c alone. */
#ifndef GF_HMM_POLYGON_H
#define GF_HMM_POLYGON_H

#include "engine/mesh/mesh.h"

/* Kernels are inlined twice, so that quadrilaterals get loops of a known length. */
#define KERNEL static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 4")

/* Scratch for one side of a cell. */
typedef struct side {
    gf_point normal, z;
    double b, sum, drop;
} side;

/* With rows N (outward normals, as long as the sides) and X (from the centre to the midpoints),
 *
 *     W = N L N' / |K| + R' B R,   R = I - X N' / |K|,   B = diag(N.LN / X.N),
 *
 * which multiplies out to  W = B + Z N' + N Z'  with  Z = N G / 2 - B X / |K|  and
 * G = L / |K| + X' B X / |K|^2. Leaves the row sums of W in the sides. */
KERNEL void local_matrix(const gf_mesh *mesh, int cell, int count, gf_tensor tensor,
                         side *restrict sides, double *restrict w)
{
    const int *vertices = mesh->corner_vertex + mesh->cell_start[cell];
    const double per_area = 1 / mesh->area[cell];
    gf_tensor g = {tensor.xx * per_area, tensor.xy * per_area, tensor.yy * per_area};
    UNROLL
    for (int i = 0; i < count; i++) {
        const gf_point from = gf_minus(mesh->vertex[vertices[i]], mesh->centre[cell]);
        const gf_point to =
            gf_minus(mesh->vertex[vertices[i + 1 < count ? i + 1 : 0]], mesh->centre[cell]);
        const gf_point normal = {to.y - from.y, from.x - to.x};
        const gf_point x = gf_times(0.5 * per_area, gf_plus(from, to));
        const double b = gf_dot(normal, gf_tensor_times(tensor, normal)) / gf_cross(from, to);
        sides[i] = (side){.normal = normal, .z = gf_times(b, x), .b = b};
        g.xx += sides[i].z.x * x.x;
        g.xy += sides[i].z.x * x.y;
        g.yy += sides[i].z.y * x.y;
    }
    UNROLL
    for (int i = 0; i < count; i++) {
        sides[i].z = gf_minus(gf_times(0.5, gf_tensor_times(g, sides[i].normal)), sides[i].z);
        UNROLL
        for (int j = 0; j < i; j++) {
            *w = gf_dot(sides[i].z, sides[j].normal) + gf_dot(sides[j].z, sides[i].normal);
            sides[i].sum += *w;
            sides[j].sum += *w++;
        }
        *w = sides[i].b + 2 * gf_dot(sides[i].z, sides[i].normal);
        sides[i].sum += *w++;
    }
}

#endif
