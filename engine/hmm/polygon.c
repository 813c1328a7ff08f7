/* HMM's local matrix on a polygon: all that it needs of a cell's shape. */
#include "engine/hmm/hmm.h"
#include "engine/hmm/kernel.h"
#include "engine/mesh/mesh.h"

/* With rows N (outward normals, as long as the sides) and X (from the centre to the midpoints),
 *
 *     W = N L N' / |K| + R' B R,   R = I - X N' / |K|,   B = diag(N.LN / X.N),
 *
 * which multiplies out to  W = B + Z N' + N Z'  with  Z = N G / 2 - B X / |K|  and
 * G = L / |K| + X' B X / |K|^2. */
KERNEL void local_matrix(const gf_mesh *mesh, int cell, int count, gf_tensor tensor,
                         gf_side *restrict sides, double *restrict w)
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
        sides[i] = (gf_side){.normal = normal, .z = gf_times(b, x), .b = b};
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

void gf_hmm_fluxes(const gf_mesh *mesh, int cell, gf_tensor tensor, gf_side *sides, double *w)
{
    const int count = mesh->cell_start[cell + 1] - mesh->cell_start[cell];
    if (count == 4)
        local_matrix(mesh, cell, 4, tensor, sides, w);
    else
        local_matrix(mesh, cell, count, tensor, sides, w);
}
