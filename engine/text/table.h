/* Delimited text, cut into rows and cells. All spans point into the text. */
#ifndef GF_TABLE_H
#define GF_TABLE_H

#include "engine/base/base.h"
#include "engine/text/scan.h"

typedef struct gf_row {
    size_t first, width; /* its cells, without the empty ones at the end; at least one */
    int line;
    bool comment; /* it started with a comment mark, which is not part of its cells */
} gf_row;

typedef struct gf_table {
    char delimiter; /* ' ' stands for any run of spaces and tabs */
    gf_row *rows;   /* empty rows are left out */
    gf_span *cells; /* trimmed, and without their quotes */
    size_t row_count, row_capacity, cell_count, cell_capacity;
} gf_table;

/* The bytes of the mark that starts a comment at `at`; 0 if there is none. */
size_t gf_comment_mark_length(const char *at);

/* The delimiter that Excel's "sep=" line names, or that most lines with numbers hold. */
char gf_table_delimiter(const char *text);

/* Replaces what `table`, zeroed at first, holds. `most_bytes` is 0 for no limit. */
gf_status gf_table_split(const char *text, char delimiter, size_t most_bytes, gf_table *table,
                         gf_error *error);
void gf_table_free(gf_table *table);

static inline gf_span gf_table_cell(const gf_table *table, size_t row, size_t column)
{
    const gf_row *held = &table->rows[row];
    return column < held->width ? table->cells[held->first + column] : (gf_span){"", 0};
}

#endif
