/* The polygons that stand for tracked cells: their vertices and some points of each edge, tracked
 * over one step. Neighbours share their edge's points, so the polygons leave no gap.
 *
 * On the boundary a polygon follows the tracks of the edge's two vertices instead, and so goes
 * round every corner of a wall. A boundary edge from which the tracks lead inward gets a polygon of
 * its own: the region that it sweeps. Together they all cover the domain exactly once. */
#ifndef GF_OUTLINE_H
#define GF_OUTLINE_H

#include "engine/flow/flow.h"
#include "engine/schemes/paper/overlap.h"
#include "engine/schemes/paper/track.h"

/* Work is cut into this many blocks whatever the number of threads, and joined in their order. */
enum { GF_BLOCKS = 32 };

static inline int gf_block_start(int count, int block)
{
    return (int)((int64_t)count * block / GF_BLOCKS);
}

typedef struct gf_outlines gf_outlines;

/* `rt` is borrowed. NULL if memory runs out. */
gf_outlines *gf_outlines_create(const gf_rt_velocity *rt);

/* The largest number of points that the case asks for on an edge, away from wells. */
int gf_outlines_points(const gf_outlines *outlines);

/* Tracks the cells with wanted[cell] set, and the boundary, for the signed `duration`. `rt`
 * must hold `flow`. */
gf_status gf_outlines_track(gf_outlines *outlines, const gf_flow *flow, double duration,
                            const bool *wanted, gf_error *error);

/* Sets `polygon` to that of a wanted cell or of a boundary edge, given as a node. It has no points
 * if the edge sweeps nothing. Returns a cell that it touches. */
int gf_outline(const gf_outlines *outlines, int node, gf_points *polygon);

#endif
