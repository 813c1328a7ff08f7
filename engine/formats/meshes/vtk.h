/* What the legacy and XML forms of VTK share: their number types and cell types. */
#ifndef GF_VTK_H
#define GF_VTK_H

#include "engine/formats/meshes/formats.h"

enum { GF_VTK_STRIP = 6, GF_VTK_POLYGON = 7 };

/* An array of any type, as doubles. The owner frees `values`. */
typedef struct gf_vtk_array {
    double *values;
    size_t count;
} gf_vtk_array;

/* Replaces the array by `count` zeros. Returns gf_reader_ok(). */
bool gf_vtk_array_create(gf_reader *reader, gf_vtk_array *array, size_t count);

/* Knows "unsigned_char", "vtktypeint64", "Float32" and the like; fails on others. */
gf_number_type gf_vtk_number_type(gf_reader *reader, gf_span name);

/* Adds vertices of two or three components. */
void gf_vtk_add_points(gf_reader *reader, gf_vtk_array points, size_t components);

typedef struct gf_vtk_cells {
    gf_vtk_array points; /* the cells' point numbers, one cell after another */
    gf_vtk_array ends;   /* where each cell's numbers end */
    gf_vtk_array types;  /* as many as `ends`; or none, and `type` holds for all */
    int type;
    int first_vertex; /* the draft's number for point 0 */
} gf_vtk_cells;

/* Adds the 2-D cells, passes over points and lines, and refuses solids. */
void gf_vtk_add_cells(gf_reader *reader, const gf_vtk_cells *cells);
void gf_vtk_cells_free(gf_vtk_cells *cells);

/* Warns if the file has the array by which VTK marks cells as hidden or repeated. */
void gf_vtk_warn_of_ghosts(gf_reader *reader);

/* How an XML file stores its binary arrays, and how much they have come to so far. */
typedef struct gf_vtk_packing {
    gf_number_type header; /* the type of sizes */
    bool compressed;
    size_t unread, unpacked; /* bytes */
} gf_vtk_packing;

/* Reads `count` numbers from the base64 or raw bytes that begin at `data`. `what` names them. */
void gf_vtk_unpack(gf_reader *reader, gf_vtk_packing *packing, gf_span data, bool base64,
                   gf_number_type type, size_t count, const char *what, gf_vtk_array *array);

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
    gf_span appended; /* from after the underscore to the end of the file */
    bool appended_base64;
} gf_vtk_outline;

/* Also sets the reader's byte order. */
void gf_vtk_outline_parse(gf_reader *reader, gf_vtk_outline *outline);
void gf_vtk_outline_free(gf_vtk_outline *outline);

#endif
