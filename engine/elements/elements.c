/* Mixed and nodal elements as one discretisation. */
#include "engine/dispersion/discretisation.h"
#include "engine/elements/mixed.h"
#include "engine/elements/nodal.h"

#include <string.h>

typedef struct elements {
    const gf_dispersion_system *system;
    gf_nodal *nodal;
    const double *solution;
} elements;

/* At most one edge of the boundary starts at a vertex, unless cells touch there and nowhere near.
 */
static gf_status check_vertices(const gf_mesh *mesh, gf_error *error)
{
    for (int v = 0; v < mesh->vertices; v++) {
        int open = 0;
        for (int i = mesh->vertex_start[v]; i < mesh->vertex_start[v + 1]; i++) {
            const int cell = mesh->vertex_cell[i];
            for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell + 1]; j++)
                open += mesh->corner_vertex[j] == v && mesh->edge[mesh->corner_edge[j]].cell[1] < 0;
        }
        if (open < 2)
            continue;
        const gf_point at = gf_plus(mesh->origin, mesh->vertex[v]);
        gf_describe(error, GF_BAD_INPUT,
                    "mfem-ellam would pass solute through (%.10g, %.10g), where cells touch at a "
                    "vertex only; choose another method",
                    at.x, at.y);
        gf_blame(error, "/scheme/method");
        return GF_BAD_INPUT;
    }
    return GF_OK;
}

static gf_status check(const gf_mesh *mesh, gf_error *error)
{
    const int cell = gf_first_other_shape(mesh);
    if (cell < 0)
        return check_vertices(mesh, error);
    const gf_point at = gf_plus(mesh->origin, mesh->centroid[cell]);
    const int corners = mesh->cell_start[cell + 1] - mesh->cell_start[cell];
    gf_describe(error, GF_BAD_INPUT,
                "mfem-ellam takes only rectangles and triangles without hanging nodes, but cell %d "
                "at (%.10g, %.10g) has %d corners%s; choose another method",
                mesh->source[cell], at.x, at.y, corners,
                corners == 4 ? ", not all at right angles" : "");
    gf_blame(error, "/scheme/method");
    return GF_BAD_INPUT;
}

static gf_status create(const gf_dispersion_system *system, void **state, gf_error *error)
{
    const gf_problem *problem = system->solute->problem;
    elements *self;
    if (!GF_OWN(problem->pool, self, 1))
        return gf_no_memory(error);
    *state = self;
    self->system = system;
    return gf_nodal_create(problem->pool, problem->mesh, &self->nodal, error);
}

static gf_status solve(void *state, const double *load, const gf_range *bounds, double *values,
                       gf_error *error)
{
    (void)bounds;
    elements *self = state;
    const gf_dispersion_system *system = self->system;
    if (system->changed &&
        gf_nodal_factorise(self->nodal, system->diagonal, system->tensor, error) != GF_OK)
        return error->status;
    memmove(values, load, (size_t)system->solute->problem->mesh->vertices * sizeof *values);
    self->solution = values;
    return gf_nodal_solve(self->nodal, values, error);
}

static double mixing(const void *state)
{
    const elements *self = state;
    return 2 * gf_nodal_energy(self->nodal, self->solution);
}

const gf_discretisation gf_finite_elements = {check, gf_mixed_fluxes, create, solve, mixing};
