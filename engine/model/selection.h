/* The boundary edges that a `where` selects: a group of the mesh, a side or a condition. */
#ifndef GF_SELECTION_H
#define GF_SELECTION_H

#include "engine/formula/formula.h"
#include "engine/mesh/rim.h"
#include "engine/text/name.h"

typedef struct gf_side {
    const char *name, *extreme; /* such as "left", at the "least x" */
    gf_point outward;
} gf_side;

enum { GF_SIDES = 4 };
extern const gf_side gf_sides[GF_SIDES];

typedef struct gf_selection {
    gf_rim rim;
    gf_name_index *groups;
    /* Of the latest `where`: */
    const gf_side *side;   /* or NULL */
    gf_formula *condition; /* or NULL */
    int count, missed;
    /* [boundary_edges] first `count` that it selects, then `missed` along which the condition may
     * hold, though not at their middles */
    int *edges;
    bool *selected; /* [boundary_edges] */
} gf_selection;

/* Borrows the mesh. On failure too, the caller calls gf_selection_free(). */
gf_status gf_selection_create(gf_pool *pool, gf_selection *selection, const gf_mesh *mesh,
                              gf_error *error);
void gf_selection_free(gf_selection *selection);

/* Refuses a `where` that selects nothing. */
gf_status gf_select(gf_selection *selection, const char *where, gf_error *error);

/* The condition at a point, and a range that holds it in a box; both relative to the origin. */
double gf_condition_at(const gf_selection *selection, gf_point at);
gf_range gf_condition_within(const gf_selection *selection, gf_box box);

static inline bool gf_range_is_only(gf_range range, double value)
{
    return range.low == value && range.high == value;
}

#endif
