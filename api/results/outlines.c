/* The cells' polygons, one after another. */
#include "api/results/store.h"

#include "api/job_folder.h"

#include <stdlib.h>

gf_point *outlines_read_vertices(const results *stored, api_error *error)
{
    gf_point *vertices = calloc(stored->vertices, sizeof *vertices);
    if ((vertices || api_no_memory(error)) &&
        store_read(stored, 0, "vertices", 0, stored->vertices * sizeof *vertices, vertices, error))
        return vertices;
    free(vertices);
    return NULL;
}

static bool refuse_cells(api_error *error)
{
    return api_fail(error, API_DAMAGED, "%s is damaged: its cells make no sense", JOB_FIELDS_FILE);
}

static bool visit_block(const results *stored, size_t first, outlines_visitor *visit, void *context,
                        api_error *error)
{
    const size_t count = store_block(first, stored->cells);
    uint32_t start[STORE_BLOCK + 1] = {0};
    if (!store_read(stored, 0, "cell_start", first * sizeof *start, (count + 1) * sizeof *start,
                    start, error))
        return false;
    for (size_t i = 0; i < count; i++)
        if (start[i + 1] < (size_t)start[i] + 3 || start[i + 1] > stored->corners)
            return refuse_cells(error);
    const size_t total = start[count] - start[0];
    uint32_t *corners = calloc(total + 1, sizeof *corners);
    bool good = (corners || api_no_memory(error)) &&
                store_read(stored, 0, "corners", start[0] * sizeof *corners,
                           total * sizeof *corners, corners, error);
    for (size_t i = 0; good && i < total; i++)
        good = corners[i] < stored->vertices || refuse_cells(error);
    for (size_t i = 0; good && i < count; i++)
        good = visit(context, first + i, corners + (start[i] - start[0]), start[i + 1] - start[i],
                     error);
    free(corners);
    return good;
}

bool outlines_visit(const results *stored, outlines_visitor *visit, void *context, api_error *error)
{
    for (size_t first = 0; first < stored->cells; first += STORE_BLOCK)
        if (!visit_block(stored, first, visit, context, error))
            return false;
    return true;
}
