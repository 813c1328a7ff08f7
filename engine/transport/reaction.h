/* The source f(c, x, y, t) of the transport model. All arrays have one value a cell. */
#ifndef GF_REACTION_H
#define GF_REACTION_H

#include "engine/model/problem.h"

typedef struct gf_reaction gf_reaction;

/* `problem` and `warnings` are borrowed, and the case has a source. */
gf_status gf_reaction_create(const gf_problem *problem, gf_warnings *warnings,
                             gf_reaction **reaction, gf_error *error);

/* Solves capacity dc/dt = the integral of f over the cell's volume, from `time` to `time + dt`, in
 * place, however stiff it is. Sets `*added_mass` to the total over the cells. Nothing carries over
 * from call to call. */
gf_status gf_reaction_advance(gf_reaction *reaction, double *c, double time, double dt,
                              double *added_mass, gf_error *error);
void gf_reaction_destroy(gf_reaction *reaction);

#endif
