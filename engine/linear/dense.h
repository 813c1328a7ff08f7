/* Cholesky's method on one small dense front [A B'; B C]:  A = L L',  which leaves C - B A^-1 B',
 * symmetric and definite again. The fronts are far too small to repay a BLAS call. */
#ifndef GF_DENSE_H
#define GF_DENSE_H

#include "engine/linear/fronts.h"

/* `front` is square, by columns, of gf_front_stride(size), zero in its padding; only its lower
 * triangle counts. Eliminates its first `own` rows, which leaves the Schur complement in the rest.
 * Writes their columns to `factor`, each from the diagonal down, with the diagonal inverted. False
 * if a pivot is not positive. */
bool gf_dense_eliminate(double *front, int size, int own, double *factor);

/* x[size] holds the own rows and then the rim. Forward, both change; backward, only the own. */
void gf_dense_forward(const double *factor, int size, int own, double *x);
void gf_dense_backward(const double *factor, int size, int own, double *x);

#endif
