/* A field with one value for each named region of the mesh. */
#ifndef GF_REGIONS_H
#define GF_REGIONS_H

#include "engine/mesh/mesh.h"
#include "engine/text/name.h"

/* The names of the groups of cells, or of edges, by their places in `groups`. The caller destroys
 * it. NULL without memory. */
gf_name_index *gf_index_groups(const gf_mesh *mesh, bool of_cells);

/* Every cell needs a value. A region that lies inside another overrides it; any other overlap with
 * two values is refused. */
gf_status gf_regions_fill(const gf_region_value *regions, size_t count, const gf_mesh *mesh,
                          double *values, gf_error *error);

#endif
