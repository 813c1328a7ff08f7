/* One well in a square of uniform rock, against Thiem's solution. */
#ifndef TEST_THIEM_H
#define TEST_THIEM_H

#include "engine/mesh/mesh.h"
#include "tests/support/simulations.h"

#define THIEM_RADIUS 0.1
#define THIEM_SIDE 1000.0

typedef struct thiem_trial {
    const gf_mesh *mesh;
    gf_tensor rock; /* with a determinant of 1 */
    gf_point at;
    const char *open; /* the boundary that has Thiem's pressure */
    double angle;     /* round the well, in the metric of the rock */
} thiem_trial;

typedef struct thiem_outcome {
    double error; /* relative: of the rate, or of a rate well's drawdown */
    bool warned;
} thiem_outcome;

/* The caller destroys it. */
gf_mesh *thiem_grid(gf_grid_type type, int nx, int ny);
gf_tensor thiem_rock(double anisotropy, double degrees);

/* The boundary has the pressure of a rate of 1 into a well at a pressure of 0. */
thiem_outcome thiem_compare(thiem_trial t, gf_control control);

#endif
