/* The warnings that keep a user from trusting a run too far. */
#ifndef GF_REVIEW_H
#define GF_REVIEW_H

#include "engine/flow/drive.h"
#include "engine/sim/sim.h"

/* Before anything is solved: the case, its drives[parts] at time 0, and what a step injects. */
void gf_review_case(gf_sim *sim);
void gf_review_parts(gf_sim *sim, const gf_drive *drives);
void gf_review_step(gf_sim *sim, double volume);

/* What only the flow reveals: in the first step of a period. */
void gf_review_flow(gf_sim *sim, double dt);

/* In every step: that the pressure solve made large eddies. It gives the largest of the run. */
void gf_review_circulation(gf_sim *sim);

#endif
