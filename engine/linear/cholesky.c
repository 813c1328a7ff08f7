#include "engine/linear/cholesky.h"

#include "engine/linear/libraries.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

struct gf_cholesky {
    gf_cholmod cholmod;
    cholmod_common common;
    cholmod_sparse view; /* of the borrowed matrix */
    cholmod_factor *factor;
    cholmod_dense *solution, *work[2];
};

gf_status gf_not_definite(gf_error *error)
{
    return gf_fail(error, GF_NUMERICAL,
                   "the system on the edges is singular to round-off: look for cells that are "
                   "nearly flat, or coefficients more than 1e12 apart");
}

static gf_status cholmod_failure(const gf_cholesky *cholesky, gf_error *error)
{
    switch (cholesky->common.status) {
    case CHOLMOD_OUT_OF_MEMORY:
        return gf_no_memory(error);
    case CHOLMOD_TOO_LARGE:
        return gf_fail(error, GF_LIMIT, "the mesh is too large for 32-bit sparse factors");
    case CHOLMOD_NOT_POSDEF:
        return gf_not_definite(error);
    default:
        return gf_fail(error, GF_NUMERICAL, "CHOLMOD failed with status %d",
                       cholesky->common.status);
    }
}

/* Lower and already in order: the one form that CHOLMOD factorises without making a copy. */
static cholmod_sparse view_of(const gf_skeleton *matrix)
{
    return (cholmod_sparse){.nrow = (size_t)matrix->size,
                            .ncol = (size_t)matrix->size,
                            .nzmax = (size_t)matrix->entries,
                            .p = matrix->start,
                            .i = matrix->index,
                            .x = matrix->value,
                            .stype = -1,
                            .itype = CHOLMOD_INT,
                            .xtype = CHOLMOD_REAL,
                            .dtype = CHOLMOD_DOUBLE,
                            .sorted = 1,
                            .packed = 1};
}

gf_status gf_cholesky_create(const gf_skeleton *matrix, bool reorder, gf_cholesky **cholesky,
                             gf_error *error)
{
    gf_cholmod cholmod;
    *cholesky = NULL;
    if (gf_cholmod_load(&cholmod, error) != GF_OK)
        return error->status;
    if (!GF_NEW(*cholesky, 1))
        return gf_no_memory(error);
    gf_cholesky *self = *cholesky;
    cholmod_common *common = &self->common;
    self->cholmod = cholmod;
    cholmod.start(common);
    common->print = 0;
    common->supernodal = CHOLMOD_SUPERNODAL;
    common->nmethods = 1;
    common->method[0].ordering = reorder ? CHOLMOD_AMD : CHOLMOD_NATURAL;
    common->postorder = reorder;
    self->view = view_of(matrix);
    self->factor = cholmod.analyze(&self->view, common);
    return self->factor ? GF_OK : cholmod_failure(self, error);
}

void gf_cholesky_destroy(gf_cholesky *cholesky)
{
    if (!cholesky)
        return;
    const gf_cholmod *cholmod = &cholesky->cholmod;
    cholmod->free_factor(&cholesky->factor, &cholesky->common);
    cholmod->free_dense(&cholesky->solution, &cholesky->common);
    cholmod->free_dense(&cholesky->work[0], &cholesky->common);
    cholmod->free_dense(&cholesky->work[1], &cholesky->common);
    cholmod->finish(&cholesky->common);
    free(cholesky);
}

/* CHOLMOD could report a failure to get this, but OpenBLAS would crash if nothing were left. */
static size_t bytes_to_factorise(const cholmod_factor *factor)
{
    return (factor->maxcsize + (factor->x ? 0 : factor->xsize)) * sizeof(double);
}

gf_status gf_cholesky_factorise(gf_cholesky *cholesky, gf_error *error)
{
    if (gf_memory_is_capped() && !gf_has_room(bytes_to_factorise(cholesky->factor)))
        return gf_no_memory(error);
    /* CHOLMOD starts four threads whatever it is told, unless no region may be active. */
    const int levels = omp_get_max_active_levels();
    omp_set_max_active_levels(0);
    const bool exclusive = gf_blas_enter();
    cholesky->cholmod.factorize(&cholesky->view, cholesky->factor, &cholesky->common);
    gf_blas_leave(exclusive);
    omp_set_max_active_levels(levels);
    const int status = cholesky->common.status;
    return status < CHOLMOD_OK || status == CHOLMOD_NOT_POSDEF ? cholmod_failure(cholesky, error)
                                                               : GF_OK;
}

gf_status gf_cholesky_solve(gf_cholesky *cholesky, double *vector, gf_error *error)
{
    const size_t size = cholesky->view.nrow;
    cholmod_dense load = {.nrow = size,
                          .ncol = 1,
                          .nzmax = size,
                          .d = size,
                          .x = vector,
                          .xtype = CHOLMOD_REAL,
                          .dtype = CHOLMOD_DOUBLE};
    const bool exclusive = gf_blas_enter();
    const int solved = cholesky->cholmod.solve2(
        cholesky->common.postorder ? CHOLMOD_A : CHOLMOD_LDLt, cholesky->factor, &load, NULL,
        &cholesky->solution, NULL, &cholesky->work[0], &cholesky->work[1], &cholesky->common);
    gf_blas_leave(exclusive);
    if (!solved)
        return cholmod_failure(cholesky, error);
    memcpy(vector, cholesky->solution->x, size * sizeof *vector);
    return GF_OK;
}
