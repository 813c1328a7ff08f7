/* Turns any form of field into one value a cell. */
#ifndef GF_FIELD_H
#define GF_FIELD_H

#include "engine/formats/properties/use.h"
#include "engine/mesh/mesh.h"

/* Fills values[mesh->cells]. Arrays and files hold mesh->source_cells values, and only those that
 * the mesh still uses must lie in the range. An error names the cell, and the line of a file. */
gf_status gf_field_evaluate(const gf_field *field, const gf_field_use *use, const gf_mesh *mesh,
                            const gf_limits *limits, double *values, gf_warnings *warnings,
                            gf_error *error);

#endif
