/* The mesh formats. A new one is a file with these functions, and a row in read.c. */
#ifndef GF_FORMATS_H
#define GF_FORMATS_H

#include "engine/formats/meshes/reader.h"

typedef enum gf_match {
    GF_MATCH_NONE,
    GF_MATCH_TEXT,
    GF_MATCH_BINARY /* it has raw bytes, which must not be decoded as text */
} gf_match;

/* A `match` function looks at the start of a file, and may move the cursor. A `read` function
 * fills the draft. */
gf_match gf_gmsh_match(gf_reader *reader);
void gf_gmsh_read(gf_reader *reader);
gf_match gf_vtk_legacy_match(gf_reader *reader);
void gf_vtk_legacy_read(gf_reader *reader);
gf_match gf_vtk_xml_match(gf_reader *reader);
void gf_vtk_xml_read(gf_reader *reader);
gf_match gf_typ2_match(gf_reader *reader);
void gf_typ2_read(gf_reader *reader);

/* Drops the coordinate that does not vary over the cells, and multiplies the others by `scale`. */
void gf_reader_flatten(gf_reader *reader, double scale);

#endif
