/* The columns of a table that say where its rows lie. */
#ifndef GF_HEADINGS_H
#define GF_HEADINGS_H

#include "engine/base/base.h"
#include "engine/text/scan.h"

#define GF_NO_COLUMN SIZE_MAX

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
    size_t rank[GF_PLACES];   /* of their headings; the lowest counts */
} gf_places;

/* Start from none, and consider each column's heading in turn. */
gf_places gf_no_places(void);
void gf_places_consider(gf_places *places, gf_span heading, size_t column);

/* Whether there are two coordinates, or two indices. */
bool gf_places_are_paired(const gf_places *places);

#endif
