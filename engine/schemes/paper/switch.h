/* When a scheme leaves pure ELLAM, and where.
 *
 * The switch comes after the first step that leaves the injectors' cells filled, and hardly changes
 * the concentration in them and in the cells that touch them. A change in the wells' settings, or
 * in which of them inject, ends that condition: ELLAM is then used until it holds again. */
#ifndef GF_SWITCH_H
#define GF_SWITCH_H

#include "engine/mesh/boxes.h"
#include "engine/schemes/scheme.h"

typedef enum gf_switch_kind {
    GF_SWITCH_NEVER,
    GF_SWITCH_NEAR_INJECTORS, /* to MMOC where the nearest open well injects */
    GF_SWITCH_EVERYWHERE      /* to MMOC; at once, if no well injects */
} gf_switch_kind;

typedef struct gf_switch {
    const gf_problem *problem;
    gf_switch_kind kind;
    double *alpha;     /* [cells] of the last step */
    signed char *role; /* [wells] 1 for an injector, -1 for a producer, 0 if shut */
    int period;        /* of the flow, when the roles were taken */
    bool settled;      /* the condition has held */
    bool on;
    double time;                      /* of the latest switch, or NaN */
    gf_box_tree injectors, producers; /* work space: the centres of their cells */
} gf_switch;

/* `problem` is borrowed. */
gf_status gf_switch_create(gf_switch *s, const gf_problem *problem, gf_switch_kind kind,
                           gf_error *error);

/* Sets alpha for a step. Returns whether it has changed. */
bool gf_switch_before_step(gf_switch *s, const gf_step *step);

/* `old` holds the concentrations at the start of the step. */
void gf_switch_after_step(gf_switch *s, const gf_step *step, const double *old);

void gf_switch_archive(gf_switch *s, gf_archive *archive);

#endif
