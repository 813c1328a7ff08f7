/* A field that is given as a formula in x and y. */
#include "engine/field/field.h"

#include "engine/formula/coverage.h"
#include "engine/formula/tree.h"

static bool singles_out_places(const gf_tree *tree)
{
    for (const gf_node *node = tree->nodes; node <= gf_tree_root(tree); node++)
        if (node->operation == GF_NODE_COMPARE && node->uses)
            return true;
    return false;
}

gf_status gf_formula_field(const char *text, const gf_field_use *use, const gf_mesh *mesh,
                           double *values, gf_warnings *warnings, gf_error *error)
{
    gf_formula *formula = NULL;
    gf_status status = gf_formula_create(text, "xy", &formula, error);
    if (!status && use->cell_means)
        status = gf_cell_means(formula, mesh, 0, values, use->key, warnings, error);
    for (int k = 0; !status && !use->cell_means && k < mesh->cells; k++)
        values[k] = gf_formula_value(formula, gf_plus(mesh->origin, mesh->centroid[k]), 0, 0);
    bool same = !status && gf_tree_root(gf_formula_tree(formula))->uses;
    for (int k = 1; same && k < mesh->cells; k++)
        same = values[k] == values[0];
    if (same &&
        (values[0] == 0 || (mesh->cells > 1 && singles_out_places(gf_formula_tree(formula)))))
        gf_warn_constant(warnings, use->key, values[0],
                         use->cell_means ? "in every cell" : "at the centroid of every cell");
    gf_formula_destroy(formula);
    return status;
}
