/* Finite volumes: cells, the faces between them, and who is next to whom. There are no vertices, so
 * polygons, prisms or another program's grid may stand behind them.
 *
 * A side is a face as one of its cells sees it. Sizes and normals are per unit of `thickness`: for
 * a plane mesh they are areas and lengths. Points are relative to `origin`. */
#ifndef GF_VOLUMES_H
#define GF_VOLUMES_H

#include "engine/base/pool.h"

typedef struct gf_face {
    int cell[2]; /* cell[1] is -1 on the boundary; fluxes count from cell[0] to cell[1] */
    int side[2]; /* the face as a side of each */
} gf_face;

typedef struct gf_volumes {
    int cells, faces, sides, boundary_faces;
    int parts; /* sets of cells connected through faces */
    double thickness;
    gf_point origin;
    const int *cell_start;    /* [cells + 1] into the sides */
    const int *side_face;     /* [sides] */
    const int *boundary_face; /* [boundary_faces], ascending */
    const int *part;          /* [cells] */
    const int *source;        /* [cells] the number by which the user knows each */
    const double *size;       /* [cells] */
    const gf_point *centroid; /* [cells] */
    gf_face *face;            /* [faces] */
    gf_point *middle;         /* [faces] */
    gf_point *normal;         /* [faces] out of cell[0], as large as the face */
} gf_volumes;

/* Borrows the mesh. Its edges are the faces and its corners the sides, by the same numbers. NULL if
 * memory runs out. */
gf_volumes *gf_volumes_of_mesh(gf_pool *pool, const gf_mesh *mesh, double thickness);

/* 1 if the face's flux leaves the cell of `side`, -1 if it enters. */
static inline double gf_side_sign(const gf_volumes *volumes, int side)
{
    return volumes->face[volumes->side_face[side]].side[0] == side ? 1.0 : -1.0;
}

/* What leaves by `side`, of a flux[faces]. */
static inline double gf_outflow(const gf_volumes *volumes, int side, const double *flux)
{
    return gf_side_sign(volumes, side) * flux[volumes->side_face[side]];
}

/* The cell beyond `side`; on the boundary, `cell` itself. */
static inline int gf_neighbour(const gf_volumes *volumes, int cell, int side)
{
    const int *cells = volumes->face[volumes->side_face[side]].cell;
    return cells[1] < 0 ? cell : cells[cells[0] == cell];
}

#endif
