/* The steps from a draft to a mesh. build.c gives their order. */
#ifndef GF_BUILD_H
#define GF_BUILD_H

#include "engine/mesh/boxes.h"
#include "engine/mesh/draft.h"

typedef struct gf_build {
    gf_mesh *mesh;
    gf_draft *draft; /* its labels and groups; the mesh has taken its polygons */
    gf_error *error;
    int faulty_cell; /* the last one named in a failure, or -1 */
} gf_build;

typedef struct gf_cell_name {
    char text[160];
} gf_cell_name;

/* Such as "cell 7 (line 31, at 0.5, 2)". Records the cell as the one at fault. */
gf_cell_name gf_build_accuse(gf_build *build, int cell);

/* nodes.c: drops unused vertices, and keeps the order of the rest. */
gf_status gf_build_drop_unused(gf_build *build);
/* Takes the origin out of the coordinates. */
gf_status gf_build_shift(gf_build *build);
/* Removes repeated corners and sides of no length. */
gf_status gf_build_collapse_sides(gf_build *build);

/* Disjoint sets of vertices, each named by its lowest one. */
int *gf_sets_create(int count);
bool gf_sets_join(int *sets, int a, int b); /* false if they were one already */
/* Makes one vertex of each set. */
gf_status gf_build_merge(gf_build *build, int *sets);

/* shape.c: turns every cell anticlockwise. */
gf_status gf_build_orient(gf_build *build);
/* Finds areas, centroids and centres, and refuses a cell that has none. */
gf_status gf_build_measure(gf_build *build);
/* Twice the area over the perimeter: the width of a thin cell, half the side of a square. */
double gf_cell_thickness(const gf_mesh *mesh, int cell);
/* How far rounding to doubles may have moved a point of the mesh in the user's coordinates. */
double gf_mesh_round_off(const gf_mesh *mesh);

/* connect.c: finds the edges, the boundary and the cells round each vertex. */
gf_status gf_build_connect(gf_build *build);
gf_status gf_build_parts(gf_build *build);

/* seams.c: each may change the polygons, and then says so. */
gf_status gf_build_weld(gf_build *build, bool *changed);
gf_status gf_build_insert_hanging(gf_build *build, bool *changed);

/* overlap.c */
gf_status gf_build_check_overlap(gf_build *build);

/* groups.c: gives the mesh the draft's groups. */
gf_status gf_build_groups(gf_build *build);

/* Starts the draft of a mesh made from `parent`: its origin, vertices, warnings and group names. */
void gf_draft_inherit(gf_draft *draft, const gf_mesh *parent);

#endif
