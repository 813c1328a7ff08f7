/* What the readers of property files ask of the mesh's shape. Points are relative to its origin. */
#ifndef GF_CELLS_H
#define GF_CELLS_H

#include "engine/mesh/boxes.h"

gf_box gf_cell_extent(const gf_mesh *mesh, int cell);
gf_box gf_mesh_extent(const gf_mesh *mesh);

/* Fills extents[source_cells] with those of the cells before refinement, in a frame whose x runs
 * along the unit vector `along`. Inactive cells are left out. */
void gf_source_extents(const gf_mesh *mesh, gf_point along, gf_box *extents);

static inline gf_point gf_in_frame(gf_point along, gf_point at)
{
    return (gf_point){gf_dot(along, at), gf_cross(along, at)};
}

/* Whether a point is in the cell, or within `reach` of its outline. */
bool gf_cell_touches(const gf_mesh *mesh, int cell, gf_point at, double reach);

/* Whether some cells are parts of those that the mesh was first made with. */
bool gf_mesh_is_refined(const gf_mesh *mesh);

/* How many cells lie along x, if the mesh as first made is a grid numbered row by row; else 0. */
size_t gf_grid_columns(const gf_mesh *mesh);

/* Unit vectors towards the next column and the next row of such a grid. */
void gf_grid_directions(const gf_mesh *mesh, size_t columns, gf_point *along, gf_point *across);

#endif
