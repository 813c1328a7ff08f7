/* A rectangle of pixels with a value each, laid on the mesh by position. */
#ifndef GF_RASTER_H
#define GF_RASTER_H

#include "engine/formats/properties/property_file.h"

typedef struct gf_raster {
    size_t columns, rows;
    gf_point corner; /* the lower left, relative to the mesh's origin */
    gf_point step;   /* the size of a pixel */
    gf_layer pixels; /* [rows][columns], from the south */
} gf_raster;

/* Allocates the pixels, all missing, within the limit on bytes. */
gf_status gf_raster_allocate(const gf_property_file *file, gf_raster *raster);

/* Fails, with both extents, unless the raster covers the mesh. */
gf_status gf_raster_lay(gf_property_file *file, const gf_raster *raster);

#endif
