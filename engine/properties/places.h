/* The columns of a table that say where its rows lie. */
#ifndef GF_PLACES_H
#define GF_PLACES_H

#include "engine/properties/sheet.h"

typedef enum gf_place {
    GF_PLACE_X,
    GF_PLACE_Y,
    GF_PLACE_Z,
    GF_PLACE_I,
    GF_PLACE_J,
    GF_PLACE_K, /* which may be a permeability too */
    GF_PLACE_COLUMN,
    GF_PLACE_ROW,
    GF_PLACE_LAYER,
    GF_PLACE_CELL,
    GF_PLACES
} gf_place;

/* What a heading says of a row's place; GF_PLACES if nothing. */
gf_place gf_heading_place(gf_span heading);

typedef struct gf_places {
    size_t column[GF_PLACES]; /* or GF_NO_COLUMN */
} gf_places;

/* `values` is the column that is read, and so says no place; it may be GF_NO_COLUMN. */
gf_places gf_sheet_places(const gf_sheet *sheet, size_t values);

/* Whether there are two coordinates, or two indices. */
bool gf_places_are_paired(const gf_places *places);

/* Lays one column on the mesh by the places of its rows, and sets `reading->placed`. It leaves that
 * unset, with a warning if need be, where the rows are to be taken in the order of the cells. */
gf_status gf_sheet_place(gf_reading *reading, const gf_sheet *sheet, size_t column, char decimal);

#endif
