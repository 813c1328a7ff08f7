/* A pressure well against Thiem's rate, over mesh families, aspect ratios, anisotropies and places
 * in a cell. Fails if one is over 3% off without a warning. */
#include "tests/support/thiem.h"

#include <stdio.h>

#define GOAL 0.03

typedef struct tally {
    int trials, warned, missed; /* missed the goal without a warning */
    double worst, worst_warned;
} tally;

static void try_at(tally *sum, thiem_trial t)
{
    const thiem_outcome found = thiem_compare(t, GF_CONTROL_PRESSURE);
    double *worst = found.warned ? &sum->worst_warned : &sum->worst;
    *worst = gf_max(*worst, fabs(found.error));
    sum->trials++;
    sum->warned += found.warned;
    if (found.warned || fabs(found.error) <= GOAL)
        return;
    sum->missed++;
    printf("  MISSED by %+.1f%% at (%.6g, %.6g), rock %.3g %.3g %.3g\n", 100 * found.error, t.at.x,
           t.at.y, t.rock.xx, t.rock.xy, t.rock.yy);
}

/* In the cell at `near`: its centroid, by a corner, on that corner, and on each of two edges. */
static void try_cell(tally *sum, const gf_mesh *mesh, gf_tensor rock, gf_point near)
{
    gf_pool pool = {0};
    gf_location place;
    gf_error error;
    assert_succeeds(gf_mesh_locate(&pool, mesh, &near, 1, &place, &error), &error);
    const int cell = place.cells[0], first = mesh->cell_start[cell];
    gf_pool_free(&pool);
    const gf_point middle = mesh->centroid[cell], a = gf_corner_point(mesh, first),
                   b = gf_corner_point(mesh, first + 1), c = gf_corner_point(mesh, first + 2);
    const gf_point ways[][2] = {{middle, middle}, {b, b}, {a, middle}, {a, b}, {c, b}};
    for (size_t i = 0; i < GF_COUNT(ways); i++) {
        const gf_point way = gf_minus(ways[i][1], ways[i][0]);
        try_at(sum,
               (thiem_trial){mesh, rock, gf_plus(ways[i][0], gf_times(0.15, way)), "1", 2 * GF_PI});
        if (i >= 3)
            try_at(sum, (thiem_trial){mesh, rock, gf_plus(ways[i][0], gf_times(0.5, way)), "1",
                                      2 * GF_PI});
    }
}

static void try_mesh(tally *sum, const gf_mesh *mesh)
{
    const double rocks[][2] = {{1, 0},    {10, 0},   {10, 45},  {10, 90},  {100, 0},
                               {100, 20}, {100, 45}, {100, 90}, {100, 120}};
    for (size_t r = 0; r < GF_COUNT(rocks); r++) {
        const gf_tensor rock = thiem_rock(rocks[r][0], rocks[r][1]);
        try_cell(sum, mesh, rock, (gf_point){501, 502});
        try_cell(sum, mesh, rock, (gf_point){343, 617});
        try_at(sum, (thiem_trial){mesh, rock, {0, 470}, "x > 1e-6", GF_PI});
        try_at(sum, (thiem_trial){mesh, rock, {470, 0}, "y > 1e-6", GF_PI});
        try_at(sum, (thiem_trial){mesh, rock, {0, 0}, "x > 1e-6 && y > 1e-6", atan2(1, -rock.xy)});
    }
}

int main(void)
{
    const char *const names[] = {"cartesian", "kershaw", "hexagonal", "triangular"};
    const int sizes[][2] = {{21, 21}, {39, 13}, {13, 39}, {110, 11}, {11, 110}};
    int missed = 0;
    for (gf_grid_type type = GF_GRID_CARTESIAN; type <= GF_GRID_TRIANGULAR; type++)
        for (size_t n = 0; n < GF_COUNT(sizes); n++) {
            tally sum = {0};
            gf_mesh *mesh = thiem_grid(type, sizes[n][0], sizes[n][1]);
            try_mesh(&sum, mesh);
            gf_mesh_destroy(mesh);
            printf("%s %d x %d: %d trials within %.2f%%; %d more warned, within %.0f%%\n",
                   names[type], sizes[n][0], sizes[n][1], sum.trials - sum.warned, 100 * sum.worst,
                   sum.warned, 100 * sum.worst_warned);
            missed += sum.missed;
        }
    return missed > 0;
}
