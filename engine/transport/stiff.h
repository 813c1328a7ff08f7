/* One ordinary differential equation, dc/dt = rate(c, t), which may be stiff or have jumps. */
#ifndef GF_STIFF_H
#define GF_STIFF_H

#include <stdbool.h>

typedef struct gf_equation {
    double (*rate)(void *context, double c, double time);
    void *context;
    bool uses_time;
    double negligible; /* a change of c that is too small to matter */
} gf_equation;

/* Advances `*c` from `*time` by `dt`. Returns false where the rate stops being finite or c runs
 * away, and then leaves `*c` and `*time` at the last point reached. */
bool gf_equation_advance(const gf_equation *equation, double *c, double *time, double dt);

#endif
