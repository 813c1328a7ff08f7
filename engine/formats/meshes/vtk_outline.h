/* What the XML of a .vtu or .vtp file says about its mesh: which arrays each piece has, and where
 * their data is. */
#ifndef GF_VTK_OUTLINE_H
#define GF_VTK_OUTLINE_H

#include "engine/formats/meshes/vtk.h"

/* The elements of a piece that matter, and the arrays in them. Points has only the first. */
enum { GF_VTK_POINTS, GF_VTK_CELLS, GF_VTK_POLYS, GF_VTK_STRIPS, GF_VTK_SECTIONS };
enum { GF_VTK_CONNECTIVITY, GF_VTK_OFFSETS, GF_VTK_TYPES, GF_VTK_ROLES };

typedef struct gf_vtk_source {
    enum { GF_VTK_MISSING, GF_VTK_ASCII, GF_VTK_BASE64, GF_VTK_APPENDED } format;
    gf_number_type type;
    size_t components, offset;
    int64_t line;
    char *text; /* what the element holds; not NUL-terminated */
    size_t length, room;
} gf_vtk_source;

typedef struct gf_vtk_piece {
    int64_t line;
    size_t counts[GF_VTK_SECTIONS];
    gf_vtk_source sources[GF_VTK_SECTIONS][GF_VTK_ROLES];
} gf_vtk_piece;

typedef struct gf_vtk_outline {
    gf_vtk_packing packing;
    const char *unread_compressor; /* the name of one that is not zlib, or NULL */
    gf_vtk_piece *pieces;
    size_t piece_count, piece_room;
    gf_word appended; /* from after the underscore to the end of the file */
    bool appended_base64;
} gf_vtk_outline;

/* Also sets the reader's byte order. */
void gf_vtk_outline_parse(gf_reader *reader, gf_vtk_outline *outline);
void gf_vtk_outline_free(gf_vtk_outline *outline);

#endif
