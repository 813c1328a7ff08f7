/* Finds the data in a CSV file or a file of plain numbers, and the column that a field means. */
#ifndef GF_SHEET_H
#define GF_SHEET_H

#include "engine/properties/reading.h"
#include "engine/text/table.h"

#define GF_NO_COLUMN SIZE_MAX

typedef struct gf_sheet {
    gf_table table; /* without the comments among the data, and without notes below them */
    size_t first;   /* the first row of data; titles and headings come before it */
    size_t notes;   /* the rows below the data, which follow `table.row_count` */
    size_t width;   /* of the widest row of data */
    size_t values;  /* the cells of data that are not empty */
    bool gslib;     /* its headings stood one below the other, as in GSLIB's files */
} gf_sheet;

/* On failure too, the caller frees `sheet->table`. */
gf_status gf_sheet_read(const gf_reading *reading, gf_sheet *sheet);

static inline size_t gf_sheet_rows(const gf_sheet *sheet)
{
    return sheet->table.row_count - sheet->first;
}

/* Whether a cell is empty, or one of the ways to write that it has no value. */
bool gf_is_missing(gf_span cell);

/* Whether a row looks like the units of the headings above it. */
bool gf_holds_units(const gf_table *table, size_t row);

/* The heading of a column; empty if it has none. */
gf_span gf_sheet_heading(const gf_sheet *sheet, size_t column);

/* Whether the columns may be x, y and a value, though no headings say so and none was chosen. */
bool gf_sheet_may_be_xyz(const gf_reading *reading, const gf_sheet *sheet);

/* Reads one cell. A missing value, or a usual mark for no data, is NaN. */
gf_status gf_sheet_value(const gf_reading *reading, const gf_sheet *sheet, gf_span cell, int line,
                         char decimal, double *value);

/* The column headed by one of the words in `names`, or GF_NO_COLUMN. */
size_t gf_sheet_column(const gf_sheet *sheet, const char *names);

/* Sets `*column` to GF_NO_COLUMN if all the numbers are meant, in reading order. */
gf_status gf_sheet_choose(const gf_reading *reading, const gf_sheet *sheet, size_t *column);

#endif
