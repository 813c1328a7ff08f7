#include "engine/linear/skeleton.h"

#include <limits.h>
#include <stdlib.h>

/* A column of one patch's lower triangle. */
typedef struct run {
    const int *rows;
    int count;
    int *place;
} run;

/* Fills runs[size][2]: a skeleton row lies in the rims of two patches. */
static void find_runs(const gf_skeleton *skeleton, const gf_dissection *dissection,
                      const gf_fronts *fronts, run (*runs)[2])
{
    int *place = skeleton->place;
    for (int p = 0; p < dissection->patches; p++) {
        const gf_front *root = &fronts->front[dissection->patch_start[p]];
        for (int j = 0; j < root->rim_size; j++) {
            const int *rows = fronts->rim_row + root->rim + j;
            run *pair = runs[*rows - dissection->inner_rows];
            pair[pair[0].count > 0] = (run){rows, root->rim_size - j, place};
            place += root->rim_size - j;
        }
    }
}

/* Appends the column that two runs make. A spill's place is left as ~(its number). */
static void merge_runs(gf_skeleton *skeleton, run first, run second, int first_row)
{
    for (int a = 0, b = 0; a < first.count || b < second.count; skeleton->entries++) {
        const int row_a = a < first.count ? first.rows[a] : INT_MAX;
        const int row_b = b < second.count ? second.rows[b] : INT_MAX;
        skeleton->index[skeleton->entries] = (row_a < row_b ? row_a : row_b) - first_row;
        if (row_a <= row_b)
            first.place[a++] = skeleton->entries;
        if (row_b < row_a)
            second.place[b++] = skeleton->entries;
        if (row_b == row_a) {
            second.place[b++] = ~skeleton->spills;
            skeleton->spill_target[skeleton->spills++] = skeleton->entries;
        }
    }
}

gf_status gf_skeleton_build(gf_pool *pool, gf_skeleton *skeleton, int size,
                            const gf_dissection *dissection, const gf_fronts *fronts,
                            gf_error *error)
{
    *skeleton = (gf_skeleton){.size = size};
    if (!GF_OWN(pool, skeleton->patch_start, dissection->patches + 1))
        return gf_no_memory(error);
    size_t total = 0;
    for (int p = 0; p < dissection->patches; p++) {
        const size_t rim = (size_t)fronts->front[dissection->patch_start[p]].rim_size;
        total += rim * (rim + 1) / 2;
        if (total > INT_MAX)
            return gf_fail(error, GF_LIMIT, "the mesh is too large for 32-bit sparse factors");
        skeleton->patch_start[p + 1] = (int)total;
    }
    run(*runs)[2];
    if (!GF_OWN(pool, skeleton->start, size + 1) || !GF_OWN(pool, skeleton->index, total) ||
        !GF_OWN(pool, skeleton->value, total) || !GF_OWN(pool, skeleton->place, total) ||
        !GF_OWN(pool, skeleton->spill_target, total / 2) || !GF_NEW(runs, size))
        return gf_no_memory(error);
    find_runs(skeleton, dissection, fronts, runs);
    for (int column = 0; column < size; column++) {
        merge_runs(skeleton, runs[column][0], runs[column][1], dissection->inner_rows);
        skeleton->start[column + 1] = skeleton->entries;
    }
    for (size_t i = 0; i < total; i++)
        if (skeleton->place[i] < 0)
            skeleton->place[i] = skeleton->entries + ~skeleton->place[i];
    free(runs);
    return GF_OK;
}

void gf_skeleton_gather(gf_skeleton *skeleton)
{
    for (int i = 0; i < skeleton->spills; i++)
        skeleton->value[skeleton->spill_target[i]] += skeleton->value[skeleton->entries + i];
}
