#include "engine/flow/balance.h"

#include <stdlib.h>

gf_status gf_forest_allocate(gf_forest *forest, const gf_mesh *mesh, gf_error *error)
{
    return GF_NEW(forest->order, mesh->cells) && GF_NEW(forest->outlet, mesh->cells)
               ? GF_OK
               : gf_no_memory(error);
}

void gf_forest_free(gf_forest *forest)
{
    free(forest->order);
    free(forest->outlet);
}

void gf_forest_clear(gf_forest *forest, const gf_mesh *mesh)
{
    forest->count = 0;
    for (int cell = 0; cell < mesh->cells; cell++)
        forest->outlet[cell] = GF_FOREST_UNREACHED;
}

void gf_forest_plant(gf_forest *forest, int cell, int outlet)
{
    if (cell < 0 || forest->outlet[cell] != GF_FOREST_UNREACHED)
        return;
    forest->outlet[cell] = outlet;
    forest->order[forest->count++] = cell;
}

void gf_forest_grow(gf_forest *forest, const gf_mesh *mesh)
{
    forest->roots = forest->count;
    for (int next = 0; next < forest->count; next++) {
        const int cell = forest->order[next];
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++) {
            const gf_edge *edge = &mesh->edge[mesh->corner_edge[j]];
            gf_forest_plant(forest, edge->cell[edge->cell[0] == cell], mesh->corner_edge[j]);
        }
    }
}

/* Plants the first neighbour that is not yet reached, if there is one. */
static bool force_way(gf_forest *forest, const gf_mesh *mesh, int cell)
{
    const int before = forest->count;
    for (int j = mesh->cell_start[cell]; forest->count == before && j < mesh->cell_start[cell + 1];
         j++)
        gf_forest_plant(forest, gf_cell_across(mesh, cell, j), mesh->corner_edge[j]);
    return forest->count > before;
}

void gf_forest_follow(gf_forest *forest, const gf_forest *model, const gf_mesh *mesh,
                      const double *flux, double least)
{
    gf_forest_clear(forest, mesh);
    for (int i = 0; i < model->roots; i++)
        gf_forest_plant(forest, model->order[i], model->outlet[model->order[i]]);
    forest->roots = forest->count;
    for (int next = 0, spent = 0; forest->count < model->count;) {
        if (next == forest->count) {
            spent += !force_way(forest, mesh, forest->order[spent]);
            continue;
        }
        const int cell = forest->order[next++];
        for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
            if (fabs(flux[mesh->corner_edge[j]]) > least)
                gf_forest_plant(forest, gf_cell_across(mesh, cell, j), mesh->corner_edge[j]);
    }
}

void gf_forest_drain(const gf_forest *forest, const gf_mesh *mesh, double *excess, double *flux)
{
    for (int next = forest->count - 1; next >= 0; next--) {
        const int cell = forest->order[next], outlet = forest->outlet[cell];
        if (outlet == GF_FOREST_ROOT)
            continue;
        const gf_edge *edge = &mesh->edge[outlet];
        const bool first = edge->cell[0] == cell;
        flux[outlet] += first ? excess[cell] : -excess[cell];
        if (edge->cell[first] >= 0)
            excess[edge->cell[first]] += excess[cell];
    }
}
