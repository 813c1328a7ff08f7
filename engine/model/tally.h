/* The rates and pressures that drive a flow, kept up as settings change, at a cost for each change
 * that does not grow with their number. */
#ifndef GF_TALLY_H
#define GF_TALLY_H

#include "engine/base/base.h"

/* Rates balance if their sum is at most this fraction of the sum of their sizes. */
#define GF_BALANCE_TOLERANCE 1e-9

/* Empty when zeroed. */
typedef struct gf_tally {
    gf_sum in, out; /* both positive */
    int rates;      /* how many are not 0 */
    int pressures;
} gf_tally;

/* Adds a pressure or a rate if `sign` is 1, and takes it out again if it is -1. */
static inline void gf_tally_count(gf_tally *tally, gf_control control, double rate, int sign)
{
    if (control == GF_CONTROL_PRESSURE) {
        tally->pressures += sign;
    } else if (rate != 0) {
        gf_sum_add(rate > 0 ? &tally->in : &tally->out, sign * fabs(rate));
        tally->rates += sign;
    }
    if (tally->rates == 0)
        tally->in = tally->out = (gf_sum){0, 0};
}

static inline double gf_tally_net(const gf_tally *tally)
{
    return gf_sum_total(tally->in) - gf_sum_total(tally->out);
}

/* Whether the rates fail to balance, with no pressure to take up the difference. */
static inline bool gf_tally_unbalanced(const gf_tally *tally)
{
    const double size = gf_sum_total(tally->in) + gf_sum_total(tally->out);
    return tally->pressures == 0 && fabs(gf_tally_net(tally)) > GF_BALANCE_TOLERANCE * size;
}

#endif
