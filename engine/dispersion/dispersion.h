/* Dispersion and diffusion of one solute over one step, implicitly, by HMM:
 *
 *     capacity (c - c_old) = dt div(D grad c).
 *
 * The cells are updated through the fluxes, so mass is kept whatever error the solver leaves. Only
 * the faces of a fixed exchanger let any through the boundary. */
#ifndef GF_DISPERSION_H
#define GF_DISPERSION_H

#include "engine/flow/flow.h"
#include "engine/hmm/hmm.h"

typedef struct gf_dispersion gf_dispersion;

bool gf_disperses(const gf_solute *solute);

/* The arguments are borrowed; `hmm` may be NULL if the solute does not disperse, and inflow[links]
 * is its concentration outside. */
gf_status gf_dispersion_create(const gf_solute *solute, const gf_flow *flow, const double *inflow,
                               gf_hmm *hmm, gf_dispersion **dispersion, gf_error *error);

/* Begins a step in the present flow. No concentration may leave `allowed`. */
void gf_dispersion_prepare(gf_dispersion *dispersion, double dt, gf_range allowed);

/* The time spent in the solves below so far. */
double gf_dispersion_seconds(const gf_dispersion *dispersion);

/* The mass that dispersion took out through boundary face `index` in this step. */
double gf_dispersion_exported(const gf_dispersion *dispersion, int index);

/* By how much the tensor itself lowered the integral of c^2 in this step. That leaves out what
 * HMM's stabilisation adds. */
double gf_dispersion_mixing(const gf_dispersion *dispersion);

/* Solves (capacity + extra) c + dt (dispersive outflow of c) = mass for c, in the present step and
 * flow, with no limiter. `extra` may be NULL. All arrays have one value a cell; `mass` and
 * `concentration` may be the same. It may be called more than once in a step: the last counts. */
gf_status gf_dispersion_solve(gf_dispersion *dispersion, const double *mass, const double *extra,
                              double *concentration, gf_error *error);

/* Disperses `concentration` in place, and scales down the fluxes that would take a cell out of the
 * range of the values before and at fixed boundaries. */
gf_status gf_dispersion_bounded(gf_dispersion *dispersion, double *concentration, gf_error *error);

#endif
