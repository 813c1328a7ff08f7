/* The exact traceback of an edge: whose fluid crosses it during a step. */
#ifndef GF_BEAMS_H
#define GF_BEAMS_H

#include "engine/schemes/exact/fan.h"

/* What a donor holds at the start of the step. In a cell the concentration is `value` plus `slope`
 * times the offset from the centroid. In a tank, `value` is what it tends to, and `slope.x` is how
 * far above that it starts. On the boundary, `value` is what flows in. */
typedef struct gf_donor {
    double value;
    gf_point slope;
} gf_donor;

/* A donor's part in the mean concentration of what crosses an edge: volume x value + moment.slope.
 * The volumes of an edge's shares sum to 1. */
typedef struct gf_share {
    double volume;
    gf_point moment;
    int donor;
} gf_share;

typedef struct gf_shares {
    gf_share *items;
    size_t count, capacity;
} gf_shares;

/* One thread's scratch. */
typedef struct gf_tracer gf_tracer;

/* NULL if memory runs out. */
gf_tracer *gf_tracer_create(const gf_fan *fan);

/* A beam that has crossed more triangles than the mesh has is going round an eddy. */
typedef struct gf_journey {
    double dt;
    size_t circling; /* the crossings that one edge's beams may spend on that */
} gf_journey;

/* From the best to the worst. */
typedef enum gf_trace_end { GF_TRACED, GF_TRACE_TOO_LONG, GF_TRACE_NO_MEMORY } gf_trace_end;

/* Appends the edge's shares: none if nothing crosses it. */
gf_trace_end gf_trace_edge(gf_tracer *tracer, int edge, gf_journey journey, gf_shares *shares);

/* The mean concentration that shares[first .. end) give. Where all is uniform it is exact. */
static inline double gf_shares_mean(const gf_share *shares, size_t first, size_t end,
                                    const gf_donor *donors)
{
    if (first == end)
        return 0;
    const double base = donors[shares[first].donor].value;
    double rest = 0;
    for (size_t i = first; i < end; i++) {
        const gf_donor *donor = &donors[shares[i].donor];
        rest += shares[i].volume * (donor->value - base) + gf_dot(shares[i].moment, donor->slope);
    }
    return base + rest;
}

#endif
