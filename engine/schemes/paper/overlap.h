/* Intersects a polygon with the cells near it.
 *
 * The polygon need not be convex or simple: each place counts by its winding number. So polygons
 * that share their sides add up to the whole, however they fold. */
#ifndef GF_OVERLAP_H
#define GF_OVERLAP_H

#include "engine/mesh/boxes.h"
#include "engine/mesh/mesh.h"
#include "engine/model/problem.h"

/* Empty when zeroed; the owner frees `point`. Once memory has run out, `failed` stays set. */
typedef struct gf_points {
    gf_point *point;
    size_t count, capacity;
    bool failed;
} gf_points;

static inline bool gf_points_reserve(gf_points *points, size_t needed)
{
    if (needed > points->capacity && !GF_RESERVE(points->point, points->capacity, needed))
        points->failed = true;
    return !points->failed;
}

static inline void gf_points_add(gf_points *points, gf_point point)
{
    if (gf_points_reserve(points, points->count + 1))
        points->point[points->count++] = point;
}

typedef struct gf_overlaps {
    const gf_problem *problem;
    const double *capacity; /* [cells] */
    gf_box_tree tree;
    bool *convex; /* [cells] */
    gf_box *box;  /* [cells] */

    /* Most polygons are about the size of a cell. For those it is quicker to go through a short
     * list: of the cells that meet a box, the reach, round a cell that the polygon touches. */
    size_t *near_start; /* [cells + 1] into `near`; a list that would be long is empty */
    int *near;
} gf_overlaps;

/* `solute` is borrowed. False if memory runs out. */
bool gf_overlaps_create(gf_overlaps *overlaps, const gf_solute *solute);

typedef void gf_overlap_found(void *context, int cell, double pore_volume);

/* Calls `found` once for each cell that holds more than round-off of the polygon. `hint` is any
 * cell, at best one that the polygon touches. The space behind the polygon's points is used for
 * work: look at `failed` afterwards. */
void gf_overlaps_find(const gf_overlaps *overlaps, gf_points *polygon, int hint,
                      gf_overlap_found *found, void *context);

#endif
