#include "engine/linear/fronts.h"

#include <stdlib.h>

typedef struct planner {
    const gf_volumes *volumes;
    const gf_dissection *dissection;
    gf_fronts *fronts;
    size_t rim_count, row_capacity, place_capacity;
    int *place; /* [faces] by row: its place in the front in hand */
} planner;

static void insert_sorted(int *rows, int count, int row)
{
    for (; count > 0 && rows[count - 1] > row; count--)
        rows[count] = rows[count - 1];
    rows[count] = row;
}

/* The rim is what an ancestor eliminates, and such a face has only one cell in the set. */
static bool find_rim(planner *work, const gf_node *node, gf_front *front)
{
    const gf_volumes *volumes = work->volumes;
    gf_fronts *fronts = work->fronts;
    front->rim = work->rim_count;
    for (int i = node->first_cell; i < node->first_cell + node->cell_count; i++) {
        const int cell = work->dissection->cells[i];
        const size_t most =
            work->rim_count + (size_t)(volumes->cell_start[cell + 1] - volumes->cell_start[cell]);
        if (most > work->row_capacity &&
            (!GF_RESERVE(fronts->rim_row, work->row_capacity, most) ||
             !GF_RESERVE(fronts->rim_place, work->place_capacity, most)))
            return false;
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++) {
            const int row = work->dissection->row[volumes->side_face[j]];
            if (row >= node->first_row + node->row_count) {
                insert_sorted(fronts->rim_row + front->rim, front->rim_size++, row);
                work->rim_count++;
            }
        }
    }
    return true;
}

static void place_half(const planner *work, int half)
{
    const gf_fronts *fronts = work->fronts;
    const gf_front *front = &fronts->front[half];
    for (size_t i = front->rim; i < front->rim + (size_t)front->rim_size; i++)
        fronts->rim_place[i] = work->place[fronts->rim_row[i]];
}

/* Finds where the node's halves, or its cells, go in its front. */
static void place_parts(const planner *work, int index)
{
    const gf_volumes *volumes = work->volumes;
    const gf_node *node = &work->dissection->nodes[index];
    const gf_front *front = &work->fronts->front[index];
    for (int i = 0; i < node->row_count; i++)
        work->place[node->first_row + i] = i;
    for (int i = 0; i < front->rim_size; i++)
        work->place[work->fronts->rim_row[front->rim + (size_t)i]] = node->row_count + i;
    if (node->second) {
        place_half(work, index + 1);
        place_half(work, node->second);
        return;
    }
    for (int i = node->first_cell; i < node->first_cell + node->cell_count; i++) {
        const int cell = work->dissection->cells[i];
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++)
            work->fronts->side_place[j] = work->place[work->dissection->row[volumes->side_face[j]]];
    }
}

bool gf_fronts_build(gf_pool *pool, gf_fronts *fronts, const gf_volumes *volumes,
                     const gf_dissection *dissection)
{
    const int count = dissection->patch_start[dissection->patches];
    *fronts = (gf_fronts){0};
    planner work = {.volumes = volumes, .dissection = dissection, .fronts = fronts};
    size_t *scratch = NULL; /* [count] what each node and its descendants need */
    bool done = GF_OWN(pool, fronts->front, count) &&
                GF_OWN(pool, fronts->side_place, volumes->sides) &&
                GF_NEW(work.place, volumes->faces) && GF_NEW(scratch, count);
    for (int index = 0; done && index < count; index++) {
        const size_t own = (size_t)dissection->nodes[index].row_count;
        gf_front *front = &fronts->front[index];
        done = find_rim(&work, &dissection->nodes[index], front);
        front->factor = fronts->factor_size;
        fronts->factor_size += own * (own + 1) / 2 + own * (size_t)front->rim_size;
    }
    for (int index = count - 1; done && index >= 0; index--) {
        const gf_node *node = &dissection->nodes[index];
        const size_t stride = gf_front_stride(node->row_count + fronts->front[index].rim_size);
        place_parts(&work, index);
        if (node->second)
            scratch[index] =
                scratch[scratch[index + 1] > scratch[node->second] ? index + 1 : node->second];
        scratch[index] += stride * stride;
        if (scratch[index] > fronts->scratch_size)
            fronts->scratch_size = scratch[index];
    }
    free(work.place);
    free(scratch);
    return done;
}

bool gf_fronts_separate(gf_fronts *fronts, const gf_volumes *volumes,
                        const gf_dissection *dissection)
{
    const int inner = dissection->inner_rows, skeleton = volumes->faces - inner;
    int *owner; /* [skeleton] the first patch to meet each row, plus 1 */
    if (!GF_NEW(owner, skeleton))
        return false;
    for (int p = 0; p < dissection->patches; p++) {
        const gf_front *first = &fronts->front[dissection->patch_start[p]];
        const gf_front *last = &fronts->front[dissection->patch_start[p + 1] - 1];
        for (size_t i = first->rim; i < last->rim + (size_t)last->rim_size; i++) {
            const int row = fronts->rim_row[i] - inner;
            if (row >= 0 && !owner[row])
                owner[row] = p + 1;
            if (row >= 0 && owner[row] != p + 1)
                fronts->rim_row[i] += skeleton;
        }
    }
    free(owner);
    return true;
}
