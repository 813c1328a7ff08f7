/* The mesh that a case describes. */
#include "engine/model/problem.h"

#include "engine/mesh/mesh.h"
#include "engine/scenario/keys.h"

#include <stdlib.h>

static gf_status from_polygons(gf_polygons polygons, double scale, gf_mesh **made, gf_error *error)
{
    gf_point *scaled;
    if (!GF_NEW(scaled, polygons.vertex_count))
        return gf_no_memory(error);
    for (int v = 0; v < polygons.vertex_count; v++)
        scaled[v] = gf_times(scale, polygons.vertices[v]);
    polygons.vertices = scaled;
    const gf_status status = gf_mesh_create(&polygons, made, error);
    free(scaled);
    return status;
}

static gf_status make(const gf_scenario *input, gf_mesh **made, gf_error *error)
{
    const gf_mesh_input *plan = &input->mesh_input;
    const size_t cells = input->mesh ? (size_t)input->mesh->cells : gf_scenario_cells(input);
    if (input->limits.cells && cells > input->limits.cells)
        return gf_fail(error, GF_LIMIT, "has %zu cells, and the limit on cells is %zu", cells,
                       input->limits.cells);
    if (input->mesh)
        return GF_OK;
    if (plan->file.name)
        return gf_mesh_read(plan->file, plan->scale, &input->limits, made, error);
    if (plan->polygons.cell_count)
        return from_polygons(plan->polygons, plan->scale, made, error);
    return plan->grid.nx ? gf_mesh_generate(&plan->grid, made, error)
                         : gf_fail(error, GF_BAD_INPUT, "the case has no mesh");
}

gf_status gf_mesh_from_scenario(gf_scenario *input, gf_mesh **made, gf_error *error)
{
    gf_status status = make(input, made, error);
    input->mesh = *made ? *made : input->mesh;
    for (int level = 0; status == GF_OK && level < input->mesh_input.refine; level++) {
        gf_mesh *fine = NULL;
        status = gf_mesh_refine(input->mesh, &input->limits, &fine, error);
        gf_mesh_destroy(*made);
        input->mesh = *made = fine;
    }
    if (status != GF_OK && error->key[0] == '\0')
        gf_blame(error, "/mesh");
    return status;
}
