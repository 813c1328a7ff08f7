/* The state of reading a Gmsh file: gmsh.c knows the layout of its sections, and gmsh_model.c what
 * its nodes, elements and physical groups mean. */
#ifndef GF_GMSH_H
#define GF_GMSH_H

#include "engine/formats/meshes/formats.h"

/* Something that the file refers to by its dimension and tag. */
typedef struct gf_gmsh_entry {
    int64_t tag;
    int dimension;
    int value; /* a node's vertex, an entity's physical tag, or a place in `names` */
} gf_gmsh_entry;

typedef struct gf_gmsh_table {
    gf_gmsh_entry *entries;
    size_t count, room;
} gf_gmsh_table;

/* A cell or line, and one physical group that holds it. */
typedef struct gf_gmsh_member {
    const char *name; /* NULL until the end, and for a group without one */
    int dimension, physical, from, to;
} gf_gmsh_member;

typedef struct gf_gmsh {
    gf_reader *reader;
    int version;              /* 2 or 4 */
    gf_number_type size_type; /* of counts and tags in a binary file */
    gf_gmsh_table nodes, entities, physicals;
    char **names; /* [physicals.count] */
    gf_gmsh_member *members;
    size_t names_room, member_count, member_room;
    struct {
        int *first; /* [draft.vertices] one more than the latest cell with each hash, or 0 */
        struct {
            int next, physical;
        } * cells;
        size_t room;
    } seen; /* version 2 lists an element again for each further group */
} gf_gmsh;

/* Corners come first among an element's nodes. Points have 1 and lines 2. */
typedef struct gf_gmsh_shape {
    int type, corners, nodes;
} gf_gmsh_shape;

typedef struct gf_gmsh_element {
    int64_t tag;
    int corners;
    int vertex[4];
} gf_gmsh_element;

void gf_gmsh_add(gf_gmsh *gmsh, gf_gmsh_table *table, gf_gmsh_entry entry);
void gf_gmsh_sort(gf_gmsh_table *table);
/* In a sorted table: how many entries have that key, and where they start. */
size_t gf_gmsh_find(const gf_gmsh_table *table, int dimension, int64_t tag, size_t *first);

void gf_gmsh_name(gf_gmsh *gmsh, int dimension, int physical, gf_span name);
/* Call it after the last node and before the first element. */
void gf_gmsh_index_nodes(gf_gmsh *gmsh);
int gf_gmsh_vertex(gf_gmsh *gmsh, int64_t element, int64_t node);

/* Fails for solids and unknown types. */
gf_gmsh_shape gf_gmsh_shape_of(gf_gmsh *gmsh, int64_t type);

/* Adds an element that is in the groups whose tags are the values of `groups`. */
void gf_gmsh_add_element(gf_gmsh *gmsh, const gf_gmsh_element *element, const gf_gmsh_entry *groups,
                         size_t group_count);

/* Hands the groups to the draft. */
void gf_gmsh_finish(gf_gmsh *gmsh);
void gf_gmsh_free(gf_gmsh *gmsh);

#endif
