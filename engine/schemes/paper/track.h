/* Follows points along the characteristics dx/dt = u / porosity, in closed form. */
#ifndef GF_TRACK_H
#define GF_TRACK_H

#include "engine/schemes/paper/raviart_thomas.h"

/* A place in a triangle of the velocity, by its barycentric coordinates. */
typedef struct gf_particle {
    int triangle;
    double weight[3];
} gf_particle;

/* Where a track ends. */
typedef struct gf_foot {
    gf_point at;
    int cell;
    int exit;         /* the boundary edge, by its index among those, that stopped it; or -1 */
    double expansion; /* the logarithm of the factor by which pore volume grew on the way */
} gf_foot;

/* A straight piece of a track, which ends at `at` after `time` in all. */
typedef struct gf_leg {
    gf_point at;
    int cell;
    double time;
} gf_leg;

/* Empty when zeroed; the owner frees `leg`. Once memory has run out, `failed` stays set. */
typedef struct gf_path {
    gf_leg *leg;
    size_t count, capacity;
    bool failed;
} gf_path;

/* The point that lies `fraction` of the way from an edge's first vertex to its second. */
gf_particle gf_particle_on_edge(const gf_mesh *mesh, int edge, double fraction);
gf_particle gf_particle_at_centre(const gf_mesh *mesh, int cell);

/* Tracks for `duration`, backward if that is negative, and appends the legs to `path` unless that
 * is NULL. A point that leaves the domain stops on the boundary. One that meets a saddle, only
 * circles a vertex, or has crossed 100,000 triangles, stays where it is for the rest of the time.
 */
gf_foot gf_track(const gf_rt_velocity *rt, gf_particle particle, double duration, gf_path *path);

#endif
