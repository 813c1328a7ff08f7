/* One step's advection as a linear map, from concentrations at origin nodes to masses at
 * destination nodes: the tracked volumes, held to their constraints. It is kept for as long as the
 * flow and the step stay the same. */
#ifndef GF_TRANSFER_H
#define GF_TRANSFER_H

#include "engine/base/archive.h"
#include "engine/flow/flow.h"
#include "engine/model/problem.h"

typedef struct gf_transfer gf_transfer;

/* Relative errors in tracked volumes. NaN where the right volumes are not known, which is in MMOC
 * with wells or divergence, and under strong divergence. */
typedef struct gf_volume_errors {
    double worst;
    double adjusted; /* the worst among the cells that were adjusted; 0 if none was */
} gf_volume_errors;

/* `solute` is borrowed. */
gf_status gf_transfer_create(const gf_solute *solute, gf_adjustment adjustment,
                             gf_transfer **transfer, gf_error *error);

/* Brings the map up to date, for the combination by alpha[cells], or for MMOC if that is NULL.
 * Where alpha is 1 it includes injection, and the old-time part of production. */
gf_status gf_transfer_prepare(gf_transfer *transfer, const gf_flow *flow, double dt,
                              const double *alpha, gf_error *error);

/* Call when alpha has changed. */
void gf_transfer_forget(gf_transfer *transfer);
void gf_transfer_archive(gf_transfer *transfer, gf_archive *archive);

void gf_transfer_apply(const gf_transfer *transfer, const double *concentration, double *mass);

gf_volume_errors gf_transfer_errors(const gf_transfer *transfer);

/* The net outflow from a cell that no well accounts for: only a given velocity has any. */
double gf_transfer_divergence(const gf_transfer *transfer, int cell);

#endif
