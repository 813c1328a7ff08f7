/* Carries out the statements that lead to one array of a file, for one layer of its cells. */
#ifndef GF_GRDECL_ARRAY_H
#define GF_GRDECL_ARRAY_H

#include "engine/formats/properties/grdecl.h"

/* Fills `file->layer`. */
gf_status gf_grdecl_evaluate(const gf_grdecl *grdecl, gf_span name, gf_property_file *file);

/* Evaluates another array, if the file has it. A fault in it is not this field's, and gives false.
 * The caller frees `layer` either way. */
bool gf_grdecl_try(const gf_grdecl *grdecl, const char *name, const gf_property_file *file,
                   gf_layer *layer);

#endif
