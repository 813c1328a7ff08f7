/* How far a result is from the known solution that the case gives. */
#ifndef GF_EXACT_ERROR_H
#define GF_EXACT_ERROR_H

#include "engine/model/problem.h"

/* The L1 and L2 norms of c less the solution's cell means, over those norms of the cell means.
 * Against a solution that is zero everywhere they are 0 if c is zero too, and else NaN. */
gf_status gf_exact_errors(const gf_problem *problem, const double *c, double time, double *l1,
                          double *l2, gf_warnings *warnings, gf_error *error);

#endif
