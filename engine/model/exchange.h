/* The exchanges of fluid and solute with the outside. Each exchanger, whatever its kind, has one
 * schedule of settings, links to the cells or faces where it acts, and one account in a ledger. */
#ifndef GF_EXCHANGE_H
#define GF_EXCHANGE_H

#include "engine/scenario/scenario.h"

/* In the order in which they are listed, so that well w is exchanger w. */
typedef enum gf_exchanger_kind {
    GF_WELL,
    GF_BOUNDARY,
    GF_OTHER_BOUNDARY /* the faces that no boundary holds; there is one, and it is the last */
} gf_exchanger_kind;

typedef struct gf_setting {
    double from; /* the time at which it takes effect */
    gf_control control;
    double target;         /* a rate or flux, positive in; or a pressure */
    double *concentration; /* [solutes] of what enters, unless a formula gives it */
} gf_setting;

typedef struct gf_exchanger {
    gf_exchanger_kind kind;
    int entry;            /* in the case's list of its kind */
    gf_setting *settings; /* in order of time, from 0 */
    size_t setting_count;
    bool takes_pressure; /* in some setting */
    bool fixed;          /* dispersion sees its concentration too */
    int first_link;      /* once it is laid on a mesh; -1 if it has none */
} gf_exchanger;

/* These need no mesh. */
typedef struct gf_exchanges {
    int count;
    gf_exchanger *items;
    gf_setting *settings;   /* of all in turn */
    double *concentrations; /* of those */
} gf_exchanges;

/* Where an exchanger acts: on a boundary face, or within a cell. */
typedef struct gf_link {
    int exchanger, cell;
    int face;       /* or -1 */
    int next;       /* of the same exchanger, or -1 */
    double profile; /* multiplies the target: the value of a formula there, and else 1 */
    double share;   /* multiplies a rate or flux: its part of a well's, or the face's area */
    /* Within a cell, rate = index x mobility x pressure drop. It is 0 for a well without a radius,
     * and may be negative for one that is never under pressure control. */
    double index;
} gf_link;

/* `input` is settled. */
gf_status gf_exchanges_build(gf_pool *pool, gf_exchanges *exchanges, const gf_scenario *input,
                             gf_error *error);

/* The setting that holds from `time` on. */
const gf_setting *gf_setting_at(const gf_exchanger *exchanger, double time);

/* The pressure that a setting gives a link, or the volume that it lets in per time. */
static inline double gf_link_target(const gf_link *link, const gf_setting *setting)
{
    const double value = setting->target * link->profile;
    return setting->control == GF_CONTROL_PRESSURE ? value : value * link->share;
}

#endif
