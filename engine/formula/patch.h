/* Convex polygons in the plane over which a formula is averaged, and quadrature rules on them. */
#ifndef GF_PATCH_H
#define GF_PATCH_H

#include "engine/mesh/boxes.h"

enum { GF_PATCH_CORNERS = 10, GF_PATCH_POINTS = 7 * GF_PATCH_CORNERS };

typedef struct gf_patch {
    int count; /* under 3 if it is empty */
    gf_point corner[GF_PATCH_CORNERS];
} gf_patch;

double gf_patch_area(const gf_patch *patch);
gf_box gf_patch_box(const gf_patch *patch);

/* Parts a patch where height[corner], which is linear, is 0. A corner within `blur` of that is on
 * the line. Each part has at most one corner more than the whole. */
void gf_patch_cut(const gf_patch *patch, const double *height, double blur, gf_patch *below,
                  gf_patch *above);

typedef struct gf_rule {
    int count;
    gf_point at[GF_PATCH_POINTS];
    double weight[GF_PATCH_POINTS]; /* positive, and sum to 1 */
} gf_rule;

/* Exact to degree 5 for a function that varies only in the directions whose bits are set. It is as
 * symmetric as the patch. */
void gf_patch_rule(const gf_patch *patch, unsigned varies, gf_rule *rule);

/* How many patches make up a cell: itself, or else the triangles of its fan. */
int gf_cell_patches(const gf_mesh *mesh, int cell);
gf_patch gf_cell_patch(const gf_mesh *mesh, int cell, int index, int patches);

#endif
