/* Finds the data in a CSV file or a file of plain numbers, and the column that a field means. */
#ifndef GF_CSV_H
#define GF_CSV_H

#include "engine/formats/properties/headings.h"
#include "engine/formats/properties/property_file.h"
#include "engine/text/table.h"

typedef struct gf_csv {
    gf_table table; /* without the comments among the data, and without notes below them */
    size_t first;   /* the first row of data; titles and headings come before it */
    size_t notes;   /* the rows below the data, which follow `table.row_count` */
    size_t width;   /* of the widest row of data */
    size_t values;  /* the cells of data that are not empty */
    bool gslib;     /* its headings stood one below the other, as in GSLIB's files */
} gf_csv;

/* On failure too, the caller frees `csv->table`. */
gf_status gf_csv_read(const gf_property_file *file, gf_csv *csv);

static inline size_t gf_csv_rows(const gf_csv *csv)
{
    return csv->table.row_count - csv->first;
}

/* Whether a cell is empty, or one of the ways to write that it has no value. */
bool gf_is_missing(gf_span cell);

/* Whether a row looks like the units of the headings above it. */
bool gf_holds_units(const gf_table *table, size_t row);

/* The heading of a column; empty if it has none. */
gf_span gf_csv_heading(const gf_csv *csv, size_t column);

/* Whether the columns may be x, y and a value, though no headings say so and none was chosen. */
bool gf_csv_may_be_xyz(const gf_property_file *file, const gf_csv *csv);

/* Reads one cell. A missing value, or a usual mark for no data, is NaN. */
gf_status gf_csv_value(const gf_property_file *file, const gf_csv *csv, gf_span cell, int line,
                       char decimal, double *value);

/* The column headed by one of the words in `names`, or GF_NO_COLUMN. */
size_t gf_csv_column(const gf_csv *csv, const char *names);

/* Sets `*column` to GF_NO_COLUMN if all the numbers are meant, row by row. */
gf_status gf_csv_choose(const gf_property_file *file, const gf_csv *csv, size_t *column);

/* `values` is the column that is read, and so says no place; it may be GF_NO_COLUMN. */
gf_places gf_csv_places(const gf_csv *csv, size_t values);

/* Lays one column on the mesh by the places of its rows, and sets `file->placed`. It leaves that
 * unset, with a warning if need be, where the rows are to be taken in the order of the cells. */
gf_status gf_csv_place(gf_property_file *file, const gf_csv *csv, size_t column, char decimal);

#endif
