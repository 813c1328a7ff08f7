/* An Eclipse (GRDECL) file as a list of statements, each of which sets or changes one array. */
#ifndef GF_DECK_H
#define GF_DECK_H

#include "engine/properties/deck_lexer.h"
#include "engine/properties/reading.h"

#include <string.h>

typedef enum gf_deck_action {
    GF_DECK_DATA,
    GF_DECK_EQUALS,
    GF_DECK_ADD,
    GF_DECK_MULTIPLY,
    GF_DECK_DIVIDE,
    GF_DECK_AT_LEAST,
    GF_DECK_AT_MOST,
    GF_DECK_COPY,
    GF_DECK_UNSUPPORTED /* fails if the array is needed */
} gf_deck_action;

/* I1 I2 J1 J2 K1 K2, from 1 and inclusive. A 0 stands for the end of the grid. */
typedef struct gf_box {
    size_t bound[6];
} gf_box;

static inline bool gf_box_is_given(const gf_box *box)
{
    return memcmp(box, &(gf_box){0}, sizeof *box) != 0;
}

typedef struct gf_statement {
    gf_deck_action action;
    gf_span keyword;
    gf_span target, source; /* arrays; numbers before any keyword have an empty name */
    double constant;
    gf_box box;
    gf_box box_before; /* of an operator: that of the record before, or of BOX */
    int line;
    /* Of GF_DECK_DATA: */
    gf_deck_cursor data;
    size_t count;
    bool closed;      /* by a slash */
    int surplus_line; /* of numbers after that slash, or 0 */
} gf_statement;

typedef struct gf_deck {
    gf_statement *statements;
    size_t count, capacity;
    size_t size[3]; /* from SPECGRID or DIMENS; else zeros */
    int size_line;
    bool includes; /* it names other files */
    bool cmg;      /* its arrays have CMG's names */
} gf_deck;

/* Warns of the keywords that would change the flow and are not used. On failure too, the caller
 * frees `deck->statements`. */
gf_status gf_deck_parse(const gf_reading *reading, gf_deck *deck);

gf_status gf_cmg_parse(const gf_reading *reading, gf_deck *deck);

gf_status gf_deck_add(const gf_reading *reading, gf_deck *deck, gf_statement statement);

/* The first statement on an array, or NULL. */
const gf_statement *gf_deck_find(const gf_deck *deck, gf_span name);

/* What the file calls the array that Eclipse calls `name`. */
gf_span gf_deck_name(const gf_deck *deck, const char *name);

/* Warns if the cells that the file describes are not those of the mesh. */
gf_status gf_deck_check_geometry(const gf_reading *reading, const gf_deck *deck);

#endif
