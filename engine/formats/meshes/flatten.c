/* From the three coordinates of a file to the two of the plane. */
#include "engine/formats/meshes/formats.h"

/* A coordinate is constant if it varies by less than this share of the smaller of the others. */
static const double CONSTANT = 1e-6;

/* How far each coordinate varies over the corners of the cells. */
static void find_spans(gf_reader *reader, double span[3])
{
    const gf_draft *draft = &reader->draft;
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int cell = 0; cell < draft->cells; cell++)
        for (int j = draft->cell_start[cell]; j < draft->cell_start[cell + 1]; j++) {
            const int v = draft->corner_vertex[j];
            const double at[3] = {draft->vertex[v].x, draft->vertex[v].y, reader->z[v]};
            for (int axis = 0; axis < 3; axis++) {
                if (!isfinite(at[axis]))
                    gf_reader_fail(reader, "cell %d has a corner whose %c is %g", cell, "xyz"[axis],
                                   at[axis]);
                low[axis] = gf_min(low[axis], at[axis]);
                high[axis] = gf_max(high[axis], at[axis]);
            }
        }
    for (int axis = 0; axis < 3; axis++)
        span[axis] = high[axis] - low[axis];
}

void gf_reader_flatten(gf_reader *reader, double scale)
{
    double span[3];
    find_spans(reader, span);
    int dropped = 2;
    while (dropped >= 0 &&
           span[dropped] > CONSTANT * gf_min(span[(dropped + 1) % 3], span[(dropped + 2) % 3]))
        dropped--;
    if (dropped < 0)
        gf_reader_fail(reader,
                       "the cells do not lie in one coordinate plane: x varies by %g, y by %g and "
                       "z by %g. Make one of them constant",
                       span[0], span[1], span[2]);
    if (!gf_reader_ok(reader))
        return;
    for (int v = 0; v < reader->draft.vertices; v++) {
        gf_point *at = &reader->draft.vertex[v];
        *at = gf_times(
            scale, (gf_point){dropped == 0 ? at->y : at->x, dropped == 2 ? at->y : reader->z[v]});
    }
}
