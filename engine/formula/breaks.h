/* The times at which to part a step, so that samples in each part miss nothing of a formula. */
#ifndef GF_BREAKS_H
#define GF_BREAKS_H

#include "engine/formula/formula.h"

enum { GF_MOST_BREAKS = 4096 };

typedef struct gf_breaks {
    int count;
    double at[GF_MOST_BREAKS]; /* ascending */
    bool incomplete;           /* some step had more; it stays set */
} gf_breaks;

/* Starts the list with the two ends of `times`. */
void gf_breaks_start(gf_breaks *breaks, gf_range times);

/* Adds where a part of the formula that depends on t alone has a jump or a kink. */
void gf_breaks_at_jumps(gf_breaks *breaks, gf_formula *formula);

/* Then halves the parts in which one may have a narrow peak. */
void gf_breaks_at_peaks(gf_breaks *breaks, gf_formula *formula);

#endif
