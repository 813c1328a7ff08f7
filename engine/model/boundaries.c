#include "engine/model/boundaries.h"

#include "engine/model/check.h"
#include "engine/model/places.h"

/* Leaves `*formula` NULL unless the field is one. */
static gf_status compile(const gf_field *field, const char *variables, gf_formula **formula,
                         gf_error *error)
{
    if (field->kind == GF_FIELD_FORMULA)
        return gf_formula_create(field->formula, variables, formula, error);
    if (field->kind == GF_FIELD_UNSET || field->kind == GF_FIELD_NUMBER)
        return GF_OK;
    return gf_fail(error, GF_BAD_INPUT, "must be a number or a formula");
}

/* The value at boundary edge `index` of a field, or of the formula compiled from it. */
static gf_status sample(const gf_mesh *mesh, int index, const gf_field *field, gf_formula *formula,
                        double time, double *value, gf_error *error)
{
    const gf_point at = gf_boundary_midpoint(mesh, index);
    const double number = field->kind == GF_FIELD_NUMBER ? field->number : 0;
    *value = formula ? gf_formula_value(formula, at, time, 0) : number;
    if (isfinite(*value))
        return GF_OK;
    return gf_fail(error, time > 0 ? GF_NUMERICAL : GF_BAD_INPUT,
                   "is %s at (%.10g, %.10g) at time %g", isnan(*value) ? "NaN" : "infinite", at.x,
                   at.y, time);
}

static gf_status sample_flow(gf_problem *problem, int entry, gf_error *error)
{
    const gf_mesh *mesh = problem->mesh;
    const gf_boundary *boundary = &problem->input->boundaries[entry];
    const bool flux = boundary->flux.kind != GF_FIELD_UNSET;
    const gf_field *field = flux ? &boundary->flux : &boundary->pressure;
    gf_formula *formula = NULL;
    gf_status status = compile(field, "xy", &formula, error);
    for (int i = 0; status == GF_OK && i < mesh->boundary_edges; i++) {
        if (problem->boundary_of[i] != entry)
            continue;
        status = sample(mesh, i, field, formula, 0, &problem->boundary_value[i], error);
        if (flux)
            problem->boundary_value[i] *=
                problem->input->thickness * gf_length(gf_edge_normal(mesh, mesh->boundary_edge[i]));
    }
    gf_formula_destroy(formula);
    if (status != GF_OK)
        gf_blame(error, "/boundaries/%d/%s", entry, flux ? "flux" : "pressure");
    return status;
}

static gf_status compile_concentration(gf_problem *problem, int entry, gf_error *error)
{
    const gf_status status = compile(&problem->input->boundaries[entry].concentration, "xyt",
                                     &problem->inflow_formula[entry], error);
    if (status != GF_OK)
        gf_blame(error, "/boundaries/%d/concentration", entry);
    return status;
}

gf_status gf_boundaries_assign(gf_problem *problem, gf_warnings *warnings, gf_error *error)
{
    const gf_mesh *mesh = problem->mesh;
    const int count = (int)problem->input->boundary_count;
    if (!GF_NEW(problem->boundary_value, mesh->boundary_edges) ||
        !(problem->inflow_formula = gf_allocate((size_t)count, sizeof(gf_formula *))))
        return gf_no_memory(error);
    gf_status status = gf_places_assign(problem, warnings, error);
    for (int entry = 0; status == GF_OK && entry < count; entry++)
        status = sample_flow(problem, entry, error);
    for (int entry = 0; status == GF_OK && entry < count; entry++)
        status = compile_concentration(problem, entry, error);
    return status;
}

gf_status gf_boundaries_concentration(const gf_problem *problem, double time, double *concentration,
                                      gf_error *error)
{
    const gf_case *input = problem->input;
    for (int i = 0; i < problem->mesh->boundary_edges; i++) {
        const int entry = problem->boundary_of[i];
        if (entry < 0)
            continue;
        gf_status status = sample(problem->mesh, i, &input->boundaries[entry].concentration,
                                  problem->inflow_formula[entry], time, &concentration[i], error);
        if (status == GF_OK)
            status = gf_check_fraction(input, concentration[i], error);
        if (status != GF_OK) {
            gf_blame(error, "/boundaries/%d/concentration", entry);
            return status;
        }
    }
    return GF_OK;
}
