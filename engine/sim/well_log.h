/* What passed through each well in the last step, and what follows from that. */
#ifndef GF_WELL_LOG_H
#define GF_WELL_LOG_H

#include "engine/sim/sim.h"

/* After the scheme has advanced. Notes the breakthrough, and warns of a well that injects. */
void gf_well_log_step(gf_sim *sim, gf_interval interval);

#endif
