/* Recognises the format of a property file, and reads it. */
#include "engine/properties/reading.h"

/* The first that matches counts, and a table is whatever is left. */
static const struct {
    bool (*matches)(const char *text);
    gf_status (*read)(gf_reading *reading);
} formats[] = {
    {gf_is_raster, gf_read_raster},
    {gf_is_modflow, gf_read_modflow},
    {gf_is_cmg, gf_read_cmg},
    {gf_is_grdecl, gf_read_grdecl},
};

static gf_status read_layer(gf_reading *reading)
{
    if (gf_refuse_unread_format(reading))
        return GF_BAD_INPUT;
    if (!gf_layer_create(&reading->layer, (size_t)reading->mesh->source_cells))
        return gf_no_memory(reading->error);
    for (size_t i = 0; i < GF_COUNT(formats); i++)
        if (formats[i].matches(reading->text))
            return formats[i].read(reading);
    return gf_read_table(reading);
}

gf_status gf_read_property(gf_reading *reading, double *values)
{
    const gf_mesh *mesh = reading->mesh;
    const gf_status status = read_layer(reading);
    const bool drops_cells = reading->placed && gf_use_is(reading->use, "ACTNUM");
    int unlisted = 0;
    for (int k = 0; !status && k < mesh->cells; k++) {
        values[k] = reading->layer.value[reading->placed ? k : mesh->source[k]];
        if (drops_cells && isnan(values[k])) {
            values[k] = 0;
            unlisted += !reading->layer.line[k];
        }
    }
    if (unlisted)
        gf_reading_warn(reading, "missing-rows", 0,
                        "it has no row for %d of the %d cells, which are made inactive", unlisted,
                        mesh->cells);
    return status;
}
