/* Turns any form of field into one value a cell. */
#ifndef GF_FIELD_H
#define GF_FIELD_H

#include "engine/mesh/mesh.h"

typedef struct gf_field_use {
    const char *key;     /* "/rock/porosity": what errors blame */
    const char *keyword; /* "PORO": the GRDECL keyword meant when the field names none, or NULL */
    double fallback;     /* the value of an unset field */
    double low, high;    /* the allowed range, inclusive; NaN and infinities never pass */
    bool above_low;      /* `low` itself is not allowed */
    bool cell_means;     /* average a formula over each cell, not sample it at the centroid */
    double thickness;    /* of the rock, which a file's geometry is checked against; 0 if unknown */
} gf_field_use;

/* Fills values[mesh->cells]. Arrays and files hold mesh->source_cells values, and only those that
 * the mesh still uses must lie in the range. An error names the cell, and the line of a file. */
gf_status gf_field_evaluate(const gf_field *field, const gf_field_use *use, const gf_mesh *mesh,
                            const gf_limits *limits, double *values, gf_warnings *warnings,
                            gf_error *error);

#endif
