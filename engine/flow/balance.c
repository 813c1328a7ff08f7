#include "engine/flow/balance.h"

bool gf_forest_allocate(gf_pool *pool, gf_forest *forest, int cells)
{
    return GF_OWN(pool, forest->order, cells) && GF_OWN(pool, forest->outlet, cells);
}

void gf_forest_clear(gf_forest *forest, const gf_volumes *volumes)
{
    forest->count = 0;
    for (int cell = 0; cell < volumes->cells; cell++)
        forest->outlet[cell] = GF_FOREST_UNREACHED;
}

void gf_forest_plant(gf_forest *forest, int cell, int outlet)
{
    if (cell < 0 || forest->outlet[cell] != GF_FOREST_UNREACHED)
        return;
    forest->outlet[cell] = outlet;
    forest->order[forest->count++] = cell;
}

void gf_forest_grow(gf_forest *forest, const gf_volumes *volumes)
{
    forest->roots = forest->count;
    for (int next = 0; next < forest->count; next++) {
        const int cell = forest->order[next];
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++) {
            const gf_face *face = &volumes->face[volumes->side_face[j]];
            gf_forest_plant(forest, face->cell[face->cell[0] == cell], volumes->side_face[j]);
        }
    }
}

/* Plants the first neighbour that is not yet reached, if there is one. */
static bool force_way(gf_forest *forest, const gf_volumes *volumes, int cell)
{
    const int before = forest->count;
    for (int j = volumes->cell_start[cell];
         forest->count == before && j < volumes->cell_start[cell + 1]; j++)
        gf_forest_plant(forest, gf_neighbour(volumes, cell, j), volumes->side_face[j]);
    return forest->count > before;
}

void gf_forest_follow(gf_forest *forest, const gf_forest *model, const gf_volumes *volumes,
                      const double *flux, double least)
{
    gf_forest_clear(forest, volumes);
    for (int i = 0; i < model->roots; i++)
        gf_forest_plant(forest, model->order[i], model->outlet[model->order[i]]);
    forest->roots = forest->count;
    for (int next = 0, spent = 0; forest->count < model->count;) {
        if (next == forest->count) {
            spent += !force_way(forest, volumes, forest->order[spent]);
            continue;
        }
        const int cell = forest->order[next++];
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++)
            if (fabs(flux[volumes->side_face[j]]) > least)
                gf_forest_plant(forest, gf_neighbour(volumes, cell, j), volumes->side_face[j]);
    }
}

void gf_forest_drain(const gf_forest *forest, const gf_volumes *volumes, double *excess,
                     double *flux)
{
    for (int next = forest->count - 1; next >= 0; next--) {
        const int cell = forest->order[next], outlet = forest->outlet[cell];
        if (outlet == GF_FOREST_ROOT)
            continue;
        const gf_face *face = &volumes->face[outlet];
        const bool first = face->cell[0] == cell;
        flux[outlet] += first ? excess[cell] : -excess[cell];
        if (face->cell[first] >= 0)
            excess[face->cell[first]] += excess[cell];
    }
}
