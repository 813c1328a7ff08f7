/* The warning that the pressure solve made large eddies. */
#ifndef GF_CIRCULATION_H
#define GF_CIRCULATION_H

#include "engine/sim/sim.h"

/* In every step. The warning gives the largest of the run. */
void gf_review_circulation(gf_sim *sim);

#endif
