/* Names the binary formats that people give in place of text. */
#include "engine/text/decode.h"

#include <string.h>

enum { SNIFFED_BYTES = 1024 };

#define BYTES(text) text, sizeof(text) - 1
#define AS_GRID "; save it as an ESRI ASCII grid, as gdal_translate -of AAIGrid does"
#define AS_TABLE "; save it as CSV, with columns x and y"

/* The first that matches counts. */
static const struct {
    size_t offset;
    const char *bytes;
    size_t size;
    const char *holds; /* somewhere, or NULL */
    const char *meaning;
} formats[] = {
    {0, BYTES("PK\x03\x04"), "xl/workbook", "an Excel workbook (xlsx); save it as CSV"},
    {0, BYTES("PK\x03\x04"), "opendocument.spreadsheet", "a workbook (ods); save it as CSV"},
    {0, BYTES("PK\x03\x04"), ".shp", "a zip archive with a shapefile" AS_TABLE},
    {0, BYTES("PK\x03\x04"), ".npy", "a zip archive of NumPy arrays; save one with numpy.savetxt"},
    {0, BYTES("PK\x03\x04"), NULL,
     "a zip archive or a spreadsheet workbook; unpack it, or save it as CSV"},
    {0, BYTES("\xD0\xCF\x11\xE0"), NULL, "an Excel workbook; save it as CSV"},
    {0, BYTES("\x1F\x8B"), NULL, "compressed with gzip; unpack it"},
    {4, BYTES("1AY&SY"), "BZh", "compressed with bzip2; unpack it"},
    {0,
     BYTES("\xFD"
           "7zXZ"),
     NULL, "compressed with xz; unpack it"},
    {0, BYTES("\x28\xB5\x2F\xFD"), NULL, "compressed with zstd; unpack it"},
    {0, BYTES("7z\xBC\xAF"), NULL, "a 7-Zip archive; unpack it"},
    {0, BYTES("Rar!\x1A"), NULL, "a RAR archive; unpack it"},
    {257, BYTES("ustar"), NULL, "a tar archive; unpack it"},
    {0, BYTES("\x93NUMPY"), NULL, "a NumPy array; save it with numpy.savetxt"},
    {0, BYTES("MATLAB "), NULL, "a MATLAB MAT-file; save it with writematrix"},
    {0, BYTES("II*\0"), NULL, "a TIFF or GeoTIFF" AS_GRID},
    {0, BYTES("MM\0*"), NULL, "a TIFF or GeoTIFF" AS_GRID},
    {0, BYTES("II+\0"), NULL, "a TIFF or GeoTIFF" AS_GRID},
    {0, BYTES("MM\0+"), NULL, "a TIFF or GeoTIFF" AS_GRID},
    {0, BYTES("CDF\x01"), NULL, "a NetCDF file" AS_GRID},
    {0, BYTES("CDF\x02"), NULL, "a NetCDF file" AS_GRID},
    {0, BYTES("CDF\x05"), NULL, "a NetCDF file" AS_GRID},
    {0, BYTES("\x89HDF"), NULL, "an HDF5 or NetCDF-4 file" AS_GRID},
    {0, BYTES("\x0E\x03\x13\x01"), NULL, "an HDF4 file" AS_GRID},
    {0, BYTES("GRIB"), NULL, "a GRIB file" AS_GRID},
    {0, BYTES("EHFA_HEADER_TAG"), NULL, "an ERDAS Imagine raster" AS_GRID},
    {0, BYTES("DSBB"), NULL, "a binary Surfer 6 grid; save it as a Surfer 6 text grid"},
    {0, BYTES("DSRB"), NULL, "a binary Surfer 7 grid; save it as a Surfer 6 text grid"},
    {0, BYTES("\0\0\x27\x0A"), NULL, "an ESRI shapefile" AS_TABLE},
    {0, BYTES("SQLite format 3"), NULL, "a GeoPackage or another SQLite database" AS_TABLE},
    {0, BYTES("PAR1"), NULL, "a Parquet table; save it as CSV"},
    {0, BYTES("ARROW1"), NULL, "an Arrow or Feather table; save it as CSV"},
    {0, BYTES("LASF"), NULL, "a LAS point cloud" AS_TABLE},
    {0, BYTES("roff-bin"), NULL, "a binary ROFF file; export it as GRDECL"},
    {0, BYTES("\0\0\0\x10"), "INTE", "a binary Eclipse file (EGRID, INIT); export it as GRDECL"},
    {0, BYTES("\0\0\0\x10"), "REAL", "a binary Eclipse file (EGRID, INIT); export it as GRDECL"},
    {0, BYTES("# vtk DataFile"), NULL, "a binary VTK file" AS_TABLE},
    {0, BYTES("\x89PNG"), NULL, "a PNG picture, which holds colours and not values"},
    {0, BYTES("\xFF\xD8\xFF"), NULL, "a JPEG picture, which holds colours and not values"},
    {0, BYTES("%PDF-"), NULL, "a PDF document; save its numbers as CSV"},
    {0, BYTES("\x03"), NULL, "a dBASE table (dbf), as of a shapefile" AS_TABLE},
};

/* Text, such as a token, may start with the same letters as a format. */
static bool has_binary_bytes(gf_file file)
{
    const unsigned char *bytes = file.data;
    for (size_t i = 0; i < file.size && i < SNIFFED_BYTES; i++)
        if (bytes[i] < '\t' || (bytes[i] > '\r' && bytes[i] < ' '))
            return true;
    return file.size > 0 && bytes[0] >= 0x80;
}

const char *gf_binary_format(gf_file file)
{
    if (!has_binary_bytes(file))
        return NULL;
    for (size_t i = 0; i < GF_COUNT(formats); i++) {
        const char *holds = formats[i].holds;
        if (file.size >= formats[i].offset + formats[i].size &&
            memcmp((const char *)file.data + formats[i].offset, formats[i].bytes,
                   formats[i].size) == 0 &&
            (!holds || memmem(file.data, file.size, holds, strlen(holds))))
            return formats[i].meaning;
    }
    return NULL;
}
