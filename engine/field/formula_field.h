/* A field that is given as a formula in x and y. */
#ifndef GF_FORMULA_FIELD_H
#define GF_FORMULA_FIELD_H

#include "engine/formats/properties/use.h"
#include "engine/mesh/mesh.h"

/* Fills values[cells], and warns if no cell shows what the formula singles out. */
gf_status gf_formula_field(const char *text, const gf_field_use *use, const gf_mesh *mesh,
                           double *values, gf_warnings *warnings, gf_error *error);

#endif
