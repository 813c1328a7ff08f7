#include "engine/formula/patch.h"

static gf_point corner_after(const gf_patch *patch, int i)
{
    return patch->corner[i + 1 < patch->count ? i + 1 : 0];
}

/* Twice the area of the triangle of side i and `apex`. */
static double fan_area(const gf_patch *patch, int i, gf_point apex)
{
    return fabs(gf_cross(gf_minus(patch->corner[i], apex), gf_minus(corner_after(patch, i), apex)));
}

double gf_patch_area(const gf_patch *patch)
{
    double twice = 0;
    for (int i = 1; i + 1 < patch->count; i++)
        twice += fan_area(patch, i, patch->corner[0]);
    return twice / 2;
}

gf_box gf_patch_box(const gf_patch *patch)
{
    gf_box box = gf_box_round(patch->corner[0], 0);
    for (int i = 1; i < patch->count; i++)
        box = gf_box_with(box, patch->corner[i]);
    return box;
}

static void add_corner(gf_patch *patch, gf_point corner)
{
    if (patch->count < GF_PATCH_CORNERS)
        patch->corner[patch->count++] = corner;
}

void gf_patch_cut(const gf_patch *patch, const double *height, double blur, gf_patch *below,
                  gf_patch *above)
{
    bool any_below = false, any_above = false;
    below->count = above->count = 0;
    for (int i = 0; i < patch->count; i++) {
        const double here = height[i], next = height[i + 1 < patch->count ? i + 1 : 0];
        any_below |= here < -blur;
        any_above |= here > blur;
        if (here <= blur)
            add_corner(below, patch->corner[i]);
        if (here >= -blur)
            add_corner(above, patch->corner[i]);
        if (gf_min(here, next) < -blur && gf_max(here, next) > blur) {
            const gf_point side = gf_minus(corner_after(patch, i), patch->corner[i]);
            const gf_point at = gf_plus(patch->corner[i], gf_times(here / (here - next), side));
            add_corner(below, at);
            add_corner(above, at);
        }
    }
    if (!any_above)
        above->count = 0;
    else if (!any_below)
        below->count = 0;
}

static void add_point(gf_rule *rule, gf_point at, double weight)
{
    rule->at[rule->count] = at;
    rule->weight[rule->count++] = weight;
}

/* Radon's seven points: the centroid, and two orbits of three with the barycentric coordinates
 * (a, a, 1 - 2a), for a = (6 -+ sqrt 15) / 21 and weights (155 -+ sqrt 15) / 1200. */
static void add_triangle(gf_rule *rule, const gf_point corner[3], double share)
{
    static const double place[] = {0.10128650732345634, 0.47014206410511509};
    static const double weight[] = {0.12593918054482715, 0.13239415278850618};
    const gf_point centroid = gf_times(1.0 / 3, gf_plus(corner[0], gf_plus(corner[1], corner[2])));
    add_point(rule, centroid, 0.225 * share);
    for (int orbit = 0; orbit < 2; orbit++)
        for (int i = 0; i < 3; i++) {
            const gf_point arm = gf_times(1 - 3 * place[orbit], gf_minus(corner[i], centroid));
            add_point(rule, gf_plus(centroid, arm), weight[orbit] * share);
        }
}

/* Gauss's three points each way. */
static void add_rectangle(gf_rule *rule, gf_box box, unsigned varies)
{
    static const double place[] = {0.5, 0.1127016653792583, 0.8872983346207417};
    static const double weight[] = {8.0 / 18, 5.0 / 18, 5.0 / 18};
    const gf_point size = gf_box_size(box);
    for (int i = 0; i < (varies & 1 ? 3 : 1); i++)
        for (int j = 0; j < (varies & 2 ? 3 : 1); j++)
            add_point(rule, gf_plus(box.low, (gf_point){place[i] * size.x, place[j] * size.y}),
                      (varies & 1 ? weight[i] : 1) * (varies & 2 ? weight[j] : 1));
}

void gf_patch_rule(const gf_patch *patch, unsigned varies, gf_rule *rule)
{
    const gf_box box = gf_patch_box(patch);
    const double area = gf_patch_area(patch);
    rule->count = 0;
    if (area >= (1 - 1e-12) * (box.high.x - box.low.x) * (box.high.y - box.low.y)) {
        add_rectangle(rule, box, varies);
        return;
    }
    if (patch->count == 3 || area == 0) {
        add_triangle(rule, patch->corner, 1);
        return;
    }
    const gf_point first = patch->corner[0];
    gf_point centroid = first;
    for (int i = 1; i + 1 < patch->count; i++) {
        const gf_point arms =
            gf_plus(gf_minus(patch->corner[i], first), gf_minus(patch->corner[i + 1], first));
        centroid = gf_plus(centroid, gf_times(fan_area(patch, i, first) / (6 * area), arms));
    }
    double twice = 0;
    for (int i = 0; i < patch->count; i++)
        twice += fan_area(patch, i, centroid);
    for (int i = 0; i < patch->count; i++)
        add_triangle(rule, (gf_point[]){centroid, patch->corner[i], corner_after(patch, i)},
                     twice > 0 ? fan_area(patch, i, centroid) / twice : 1.0 / patch->count);
}

int gf_cell_patches(const gf_mesh *mesh, int cell)
{
    const int first = mesh->cell_start[cell], sides = mesh->cell_start[cell + 1] - first;
    for (int j = first; j < first + sides; j++)
        if (gf_corner_turn(mesh, cell, j) < -1e-12 * mesh->area[cell])
            return sides;
    return sides < GF_PATCH_CORNERS - 1 ? 1 : sides;
}

gf_patch gf_cell_patch(const gf_mesh *mesh, int cell, int index, int patches)
{
    const int corner = mesh->cell_start[cell] + index;
    if (patches > 1)
        return (gf_patch){
            3,
            {mesh->centre[cell], gf_corner_point(mesh, corner), gf_side_end(mesh, cell, corner)}};
    gf_patch whole = {0};
    for (int j = corner; j < mesh->cell_start[cell + 1]; j++)
        add_corner(&whole, gf_corner_point(mesh, j));
    return whole;
}
