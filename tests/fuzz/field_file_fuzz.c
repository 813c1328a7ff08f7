/* Data files of every kind. The first byte chooses the mesh and the options; the rest is the file.
 */
#include "engine/field/field.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { MOST_CELLS = 64 };

/* Cells of 1 x 1; or refined, with one inactive; or hexagons. */
static gf_mesh *make_mesh(int nx, unsigned shape)
{
    const gf_grid grid = {
        shape == 2 ? GF_GRID_HEXAGONAL : GF_GRID_CARTESIAN, nx, 2, {3, 2}, {0, 0}};
    gf_mesh *mesh = NULL, *fine = NULL, *subset = NULL;
    gf_error error;
    bool keep[MOST_CELLS];
    if (gf_mesh_generate(&grid, &mesh, &error))
        abort();
    if (shape != 1)
        return mesh;
    if (gf_mesh_refine(mesh, NULL, &fine, &error))
        abort();
    for (int k = 0; k < fine->cells; k++)
        keep[k] = fine->source[k] != 1;
    if (gf_mesh_subset(fine, keep, &subset, &error))
        abort();
    gf_mesh_destroy(mesh);
    gf_mesh_destroy(fine);
    return subset;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const gf_field_use uses[] = {
        {.key = "/rock/permeability", .keyword = "PERMX", .high = 1e6, .above_low = true},
        {.key = "/initial", .low = -INFINITY, .high = INFINITY, .cell_means = true},
        {.key = "/rock/active", .keyword = "ACTNUM", .high = INFINITY, .thickness = 2}};
    static gf_mesh *meshes[4][2];
    static gf_warnings warnings;
    gf_error error;
    if (!size)
        return 0;
    const unsigned options = data[0], shape = options >> 5 & 3;
    gf_mesh **mesh = &meshes[shape][options & 1];
    if (!*mesh)
        *mesh = make_mesh(2 + (int)(options & 1), shape);
    const char *heading = shape == 3 ? "砂" : "perm";
    const gf_field field = {.kind = GF_FIELD_FILE,
                            .file = {data + 1, size - 1, "fuzz"},
                            .keyword = (options >> 1 & 3) == 1 ? "PERMY" : NULL,
                            .column = (options >> 1 & 3) == 2 ? heading : NULL,
                            .column_number = (options >> 1 & 3) == 3 ? 2 : 0,
                            .layer = (int)(options >> 3 & 3)};
    const gf_field_use *use = &uses[options >> 7 ? 1 + size % 2 : 0];
    double values[MOST_CELLS];
    warnings.count = 0;
    const gf_status status = gf_field_evaluate(
        &field, use, *mesh, &(gf_limits){.unpacked_bytes = 1 << 16}, values, &warnings, &error);
    if (status && (!error.message[0] || !error.key[0]))
        abort();
    for (int k = 0; !status && k < (*mesh)->cells; k++)
        if (!(values[k] >= use->low && values[k] <= use->high))
            abort();
    return 0;
}
