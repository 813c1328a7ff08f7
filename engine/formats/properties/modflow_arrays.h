/* Finds the arrays of a MODFLOW file by their control lines: those of MODFLOW 6, and the free and
 * fixed forms of MODFLOW-2005 and MT3DMS. */
#ifndef GF_MODFLOW_ARRAYS_H
#define GF_MODFLOW_ARRAYS_H

#include "engine/text/scan.h"

typedef struct gf_modflow_cursor {
    const char *at; /* the start of a line */
    int line;
    gf_span name; /* the last line that could name an array */
} gf_modflow_cursor;

typedef enum gf_modflow_kind {
    GF_MODFLOW_CONSTANT,
    GF_MODFLOW_INTERNAL,
    GF_MODFLOW_ELSEWHERE, /* OPEN/CLOSE or EXTERNAL */
    GF_MODFLOW_UNCLEAR
} gf_modflow_kind;

/* An array, or one layer of it. */
typedef struct gf_modflow_array {
    gf_modflow_kind kind;
    gf_span name;    /* from the line above, or from the comment that FloPy writes; may be empty */
    gf_span control; /* the whole line */
    gf_span format;  /* Fortran's; may be empty */
    double number;   /* the constant, or the factor */
    int line;
    gf_modflow_cursor data;
} gf_modflow_array;

/* False at the end of the text. */
bool gf_modflow_next(gf_modflow_cursor *cursor, gf_modflow_array *array);

/* Takes a line, without its comment. */
gf_span gf_modflow_line(gf_modflow_cursor *cursor);

/* Takes a word off the front of a line; empty at its end. */
gf_span gf_modflow_word(gf_span *line);

/* Whether a line is a control line, or starts with a word: either ends the values before it. */
bool gf_modflow_ends_values(gf_span line);

#endif
