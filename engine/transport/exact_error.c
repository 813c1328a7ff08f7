#include "engine/transport/exact_error.h"

#include "engine/formula/coverage.h"

#include <stdlib.h>

typedef struct norms {
    double l1, l2;
} norms;

static void add_to_norms(norms *sum, double area, double value)
{
    sum->l1 += area * fabs(value);
    sum->l2 = hypot(sum->l2, sqrt(area) * value);
}

static double relative(double difference, double size)
{
    if (size > 0)
        return difference / size;
    return difference > 0 ? NAN : 0;
}

gf_status gf_exact_errors(const gf_problem *problem, const double *c, double time, double *l1,
                          double *l2, gf_warnings *warnings, gf_error *error)
{
    const gf_mesh *mesh = problem->mesh;
    gf_formula *exact = NULL;
    double *means = NULL;
    if (!GF_NEW(means, mesh->cells))
        return gf_no_memory(error);
    gf_status status = gf_formula_create(problem->input->exact, "xyt", &exact, error);
    if (!status)
        status = gf_cell_means(exact, mesh, time, means, "/exact", warnings, error);
    norms difference = {0};
    norms size = {0};
    for (int k = 0; !status && k < mesh->cells; k++) {
        const double mean = means[k];
        const gf_point at = gf_plus(mesh->origin, mesh->centroid[k]);
        if (!isfinite(mean))
            status = gf_fail(error, GF_NUMERICAL,
                             "the formula is %s in the cell at x = %.10g, y = %.10g, at t = %.10g",
                             gf_non_finite_name(mean), at.x, at.y, time);
        add_to_norms(&difference, mesh->area[k], c[k] - mean);
        add_to_norms(&size, mesh->area[k], mean);
    }
    gf_formula_destroy(exact);
    free(means);
    if (status)
        return gf_blame(error, "/exact");
    *l1 = relative(difference.l1, size.l1);
    *l2 = relative(difference.l2, size.l2);
    return GF_OK;
}
