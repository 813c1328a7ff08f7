/* The steps of a run. A period lasts from one change of the wells' settings to the next; its steps
 * have the case's length, but for the last, which lands on the period's end. */
#ifndef GF_TIMELINE_H
#define GF_TIMELINE_H

#include "engine/scenario/scenario.h"

/* A well goes from one setting to the next. */
typedef struct gf_change {
    size_t well;
    const gf_well_setting *before, *after;
} gf_change;

typedef struct gf_timeline {
    double step;
    double steps; /* also if they are too many */
    int periods;
    double *start;        /* [periods + 1] the last is the end of the run */
    int *first_step;      /* [periods + 1] the last is the number of steps */
    gf_change *changes;   /* those after time 0 and before the end, by time and then by well */
    size_t *first_change; /* [periods + 1] into those: the ones that begin each period */
} gf_timeline;

typedef struct gf_interval {
    int period;
    double from, to;
    double dt; /* exactly the case's step for every full step, whatever `to - from` rounds to */
} gf_interval;

/* On failure too, the caller calls gf_timeline_free(). */
gf_status gf_timeline_build(gf_timeline *timeline, const gf_scenario *input, gf_error *error);
void gf_timeline_free(gf_timeline *timeline);

/* Step `index`, from 0. */
gf_interval gf_timeline_interval(const gf_timeline *timeline, int index);

/* The setting that holds from `time` on. */
const gf_well_setting *gf_well_setting_at(const gf_well_input *well, double time);

#endif
