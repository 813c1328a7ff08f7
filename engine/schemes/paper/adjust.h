/* The local volume adjustment: neighbouring tracked cells trade volume over their common edge, in
 * proportion to the flux there, until each has the volume that it should.
 *
 * The paper sweeps over the cells, handing each one's error on, which stalls on fine or irregular
 * meshes. Here the trades are weight x (a difference of potential), and one Laplace solve gives
 * them all: the smallest trades, in that weighting, that remove every error. */
#ifndef GF_ADJUST_H
#define GF_ADJUST_H

#include "engine/base/archive.h"
#include "engine/schemes/paper/raviart_thomas.h"

typedef struct gf_adjuster gf_adjuster;

/* `rt` is borrowed. */
gf_status gf_adjuster_create(const gf_rt_velocity *rt, gf_adjuster **adjuster, gf_error *error);

/* Finds the trades that take `volume` to `target`, and writes the outcome over `volume`. Both have
 * one value for each destination node, and the same sum over each part of the mesh, unless it has
 * a cell with exempt[cell] set. Such a cell has no target, and takes what is left over. */
gf_status gf_adjuster_plan(gf_adjuster *adjuster, const double *flux, double *volume,
                           const double *target, const bool *exempt, gf_error *error);

/* Makes those trades in mass[destination nodes]. What a tracked cell gives away has its mean
 * concentration, so the total stays, and so does the range of the concentrations. */
void gf_adjuster_apply(const gf_adjuster *adjuster, double *mass);

void gf_adjuster_archive(gf_adjuster *adjuster, gf_archive *archive);

#endif
