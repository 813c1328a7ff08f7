/* Names the text formats that are not read, whose numbers would pass for a list. */
#include "engine/formats/properties/property_file.h"

#include <string.h>
#include <strings.h>

enum { SNIFFED_LINES = 100 };

#define AS_GRID "; save it as an ESRI ASCII grid"
#define AS_TABLE "; save its values as CSV, with columns x and y"

/* The first that matches counts. */
static const struct {
    const char *starts; /* a line */
    bool first;         /* the first that is not empty */
    const char *holds;  /* the same line, or NULL */
    const char *meaning;
} formats[] = {
    {"@", false, "GRID", "a ZMAP+ grid" AS_GRID},
    {"-996 ", true, ".", "an IRAP classic grid" AS_GRID},
    {"FSASCI", false, NULL, "a CPS-3 grid" AS_GRID},
    {"#GRID\n", false, NULL, "a Geosoft GXF grid" AS_GRID},
    {"ENVI\n", true, NULL, "the header of an ENVI raster" AS_GRID},
    {"BYTEORDER", false, NULL, "the header of a binary ESRI raster (bil, flt)" AS_GRID},
    {"netcdf ", true, "{", "a NetCDF file as text (CDL)" AS_GRID},
    {"roff-asc", true, NULL, "a ROFF file; export it as GRDECL"},
    {"GOCAD ", true, " 1", "a GOCAD object" AS_TABLE},
    {"~V", true, NULL, "a LAS well log" AS_TABLE},
    {"# vtk DataFile", true, NULL, "a VTK file, which is read only as a mesh" AS_TABLE},
    {"<VTKFile", false, NULL, "a VTK file, which is read only as a mesh" AS_TABLE},
    {"$MeshFormat", true, NULL, "a Gmsh file, which is read only as a mesh" AS_TABLE},
    {"<?xml", true, NULL, "XML, such as KML or GML" AS_TABLE},
    {"<!DOCTYPE html", true, NULL, "a web page, and not the file that it offers"},
    {"<html", true, NULL, "a web page, and not the file that it offers"},
    {"{", true, "\"", "JSON or GeoJSON" AS_TABLE},
    {"{\n", true, NULL, "JSON or GeoJSON" AS_TABLE},
    {"PROJCS[", true, NULL, "a projection (prj); give the grid that goes with it"},
    {"GEOGCS[", true, NULL, "a projection (prj); give the grid that goes with it"},
    {"version https://git-lfs", true, NULL, "a Git LFS pointer; fetch the file with git lfs pull"},
};

gf_status gf_refuse_unread_format(const gf_property_file *file)
{
    const char *line = file->text;
    for (int count = 0; count < SNIFFED_LINES; count++) {
        line += strspn(line, " \t\n");
        const size_t length = strcspn(line, "\n");
        for (size_t i = 0; i < GF_COUNT(formats); i++) {
            const char *holds = formats[i].holds;
            if ((!count || !formats[i].first) &&
                strncasecmp(line, formats[i].starts, strlen(formats[i].starts)) == 0 &&
                (!holds || memmem(line, length, holds, strlen(holds))))
                return gf_property_fail(file, 0, "this format is not read: it is %s",
                                        formats[i].meaning);
        }
        line += length;
    }
    return GF_OK;
}
