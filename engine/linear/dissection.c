#include "engine/linear/dissection.h"

#include <stdlib.h>

/* Sets are halved down to these numbers of sides. */
enum { PATCH_SIDES = 1100, LEAF_SIDES = 24 };

/* The lines tried: along each axis, and along and across the longest side of one of the cells. */
enum { LINES = 4 };

/* Keeps a column of a grid on one side of a line in spite of round-off. */
#define TIE_MARGIN 1e-7

typedef struct cutter {
    const gf_volumes *volumes;
    int *row; /* -1 until numbered; a face without a number lies within one set */
    int *cells;
    int next_row;         /* counts down */
    int *neighbour;       /* [sides] the cell across each side if it is in the same set */
    int *spare;           /* [cells] */
    unsigned char *below; /* [cells] a bit for each line */
    gf_node *nodes;
    size_t node_count, node_capacity;
} cutter;

static gf_point longest_side(const gf_volumes *volumes, int cell)
{
    gf_point longest = {0, 0};
    for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++) {
        const gf_point normal = volumes->normal[volumes->side_face[j]];
        if (gf_dot(normal, normal) > gf_dot(longest, longest))
            longest = normal;
    }
    return gf_times(1 / gf_length(longest), longest);
}

/* All lines pass through the mean of the centroids. */
static void mark_sides(cutter *work, const int *cells, int count)
{
    const gf_point *centroid = work->volumes->centroid;
    const gf_point normal = longest_side(work->volumes, cells[count / 2]);
    const double margin = TIE_MARGIN * sqrt(work->volumes->size[cells[count / 2]]);
    gf_point sum = {0, 0};
    for (int i = 0; i < count; i++)
        sum = gf_plus(sum, gf_minus(centroid[cells[i]], centroid[cells[0]]));
    const gf_point mean = gf_plus(centroid[cells[0]], gf_times(1.0 / count, sum));
    for (int i = 0; i < count; i++) {
        const gf_point at = gf_minus(centroid[cells[i]], mean);
        work->below[cells[i]] = (unsigned char)((at.x < -margin) | (at.y < -margin) << 1 |
                                                (gf_dot(at, normal) < -margin) << 2 |
                                                (gf_cross(at, normal) < -margin) << 3);
    }
}

/* The bit of the line that cuts fewest faces for the cells that it parts; 0 if none parts any. */
static unsigned choose_line(const cutter *work, const int *cells, int count)
{
    const gf_volumes *volumes = work->volumes;
    int cells_by_sides[1 << LINES] = {0}, faces_by_cuts[1 << LINES] = {0};
    for (int i = 0; i < count; i++) {
        const int cell = cells[i], sides = work->below[cell];
        cells_by_sides[sides]++;
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++)
            if (sides != work->below[work->neighbour[j]])
                faces_by_cuts[sides ^ work->below[work->neighbour[j]]]++;
    }
    unsigned best = 0;
    double least = INFINITY;
    for (unsigned line = 1; line < 1U << LINES; line *= 2) {
        double below = 0, cut = 0;
        for (unsigned bits = 0; bits < 1U << LINES; bits++) {
            below += bits & line ? cells_by_sides[bits] : 0;
            cut += bits & line ? faces_by_cuts[bits] : 0;
        }
        if (below > 0 && below < count && cut / (below * (count - below)) < least) {
            least = cut / (below * (count - below));
            best = line;
        }
    }
    return best;
}

/* Numbers the faces that the line cuts or, for line 0, all that are left. */
static void number_cut(cutter *work, const int *cells, int count, unsigned line)
{
    const gf_volumes *volumes = work->volumes;
    for (int i = count - 1; i >= 0; i--) {
        const int cell = cells[i];
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++) {
            if (line && !((unsigned)(work->below[cell] ^ work->below[work->neighbour[j]]) & line))
                continue;
            work->neighbour[j] = cell;
            if (work->row[volumes->side_face[j]] < 0)
                work->row[volumes->side_face[j]] = --work->next_row;
        }
    }
}

/* Halves a set with more than `sides` sides, and returns the size of the first half; or 0. */
static int halve(cutter *work, int *cells, int count, int sides)
{
    const int *cell_start = work->volumes->cell_start;
    for (int i = 0; i < count && sides >= 0; i++)
        sides -= cell_start[cells[i] + 1] - cell_start[cells[i]];
    if (sides >= 0)
        return 0;
    mark_sides(work, cells, count);
    const unsigned line = choose_line(work, cells, count);
    if (!line)
        return 0;
    number_cut(work, cells, count, line);
    int first = 0, second = 0;
    for (int i = 0; i < count; i++) {
        if (work->below[cells[i]] & line)
            cells[first++] = cells[i];
        else
            work->spare[second++] = cells[i];
    }
    for (int i = 0; i < second; i++)
        cells[first + i] = work->spare[i];
    return first;
}

/* Appends the set's tree in preorder. Above the patches, only its leaves are kept. The depth is at
 * most that of halving the mesh's extent down to round-off. */
/* NOLINTNEXTLINE(misc-no-recursion) */
static bool dissect(cutter *work, int first_cell, int count, bool in_patch)
{
    int *cells = work->cells + first_cell;
    const int end_row = work->next_row;
    const int half = halve(work, cells, count, in_patch ? LEAF_SIDES : PATCH_SIDES);
    if (!half && in_patch)
        number_cut(work, cells, count, 0);
    const size_t index = work->node_count;
    if (!half || in_patch) {
        if (!GF_RESERVE(work->nodes, work->node_capacity, index + 1))
            return false;
        work->nodes[work->node_count++] =
            (gf_node){first_cell, count, work->next_row, end_row - work->next_row, 0};
    }
    if (!half || !dissect(work, first_cell + half, count - half, in_patch))
        return !half;
    if (in_patch)
        work->nodes[index].second = (int)work->node_count;
    return dissect(work, first_cell, half, in_patch);
}

static bool dissect_patches(gf_pool *pool, cutter *work, gf_dissection *dissection)
{
    if (!dissect(work, 0, work->volumes->cells, false))
        return false;
    gf_node *patches = work->nodes;
    dissection->patches = (int)work->node_count;
    dissection->inner_rows = work->next_row;
    work->nodes = NULL;
    work->node_count = work->node_capacity = 0;
    bool done = GF_OWN(pool, dissection->patch_start, dissection->patches + 1);
    for (int p = 0; done && p < dissection->patches; p++) {
        done = dissect(work, patches[p].first_cell, patches[p].cell_count, true);
        dissection->patch_start[p + 1] = (int)work->node_count;
    }
    free(patches);
    return done;
}

bool gf_dissect(gf_pool *pool, const gf_volumes *volumes, gf_dissection *dissection)
{
    *dissection = (gf_dissection){0};
    cutter work = {.volumes = volumes, .next_row = volumes->faces};
    bool done = GF_OWN(pool, dissection->row, volumes->faces) &&
                GF_OWN(pool, dissection->cells, volumes->cells) &&
                GF_NEW(work.spare, volumes->cells) && GF_NEW(work.below, volumes->cells) &&
                GF_NEW(work.neighbour, volumes->sides);
    if (done) {
        work.row = dissection->row;
        work.cells = dissection->cells;
        for (int f = 0; f < volumes->faces; f++)
            work.row[f] = -1;
        for (int cell = 0; cell < volumes->cells; cell++) {
            work.cells[cell] = cell;
            for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++)
                work.neighbour[j] = gf_neighbour(volumes, cell, j);
        }
        done = dissect_patches(pool, &work, dissection);
    }
    dissection->nodes = work.nodes;
    free(work.spare);
    free(work.below);
    free(work.neighbour);
    return done;
}
