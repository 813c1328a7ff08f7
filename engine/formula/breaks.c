#include "engine/formula/breaks.h"

#include "engine/formula/tree.h"

#include <string.h>

/* Times that differ by this share of their size are the same. */
static const double blur_share = 1e-13;
/* A value is smooth enough if it strays from a line by this share of its size, as a parabola does
 * from its vertex; or by the second of its size in the whole step. */
static const double bend = 0.2, negligible = 1e-9;
enum { MOST_HALVINGS = 30, MOST_BOUNDS = 200 * GF_MOST_BREAKS };

void gf_breaks_start(gf_breaks *breaks, gf_range times)
{
    breaks->count = 2;
    breaks->at[0] = times.low;
    breaks->at[1] = times.high;
}

static void add_break(gf_breaks *breaks, double time, double blur)
{
    int place = breaks->count - 1;
    while (place > 1 && breaks->at[place - 1] > time)
        place--;
    if (time - breaks->at[place - 1] <= blur || breaks->at[place] - time <= blur)
        return;
    if (breaks->count == GF_MOST_BREAKS) {
        breaks->incomplete = true;
        return;
    }
    memmove(breaks->at + place + 1, breaks->at + place,
            (size_t)(breaks->count++ - place) * sizeof *breaks->at);
    breaks->at[place] = time;
}

static void bound_during(gf_tree *tree, double from, double to)
{
    const gf_bound variables[GF_VARIABLES] = {[GF_T] =
                                                  gf_bound_direction(GF_T, (gf_range){from, to})};
    (void)gf_tree_bound(tree, variables);
}

static bool may_jump(const gf_tree *tree)
{
    for (const gf_node *node = tree->nodes; node <= gf_tree_root(tree); node++)
        if (node->uses == GF_USES_T && node->open >= 0)
            return true;
    return false;
}

static bool may_peak(const gf_tree *tree)
{
    for (const gf_node *node = tree->nodes; node <= gf_tree_root(tree); node++)
        if (node->uses == GF_USES_T && node->open < 0 &&
            node->bound.margin > bend * gf_range_size(node->bound.range) + negligible * node->scale)
            return true;
    return false;
}

static void search(gf_breaks *breaks, gf_tree *tree, double from, double to, double blur, int *left)
{
    bound_during(tree, from, to);
    if (!may_jump(tree))
        return;
    const double middle = 0.5 * (from + to);
    if (--*left < 0 || breaks->count == GF_MOST_BREAKS) {
        breaks->incomplete = true;
    } else if (to - from <= blur / 16) {
        add_break(breaks, middle, blur);
    } else {
        search(breaks, tree, from, middle, blur, left);
        search(breaks, tree, middle, to, blur, left);
    }
}

void gf_breaks_at_jumps(gf_breaks *breaks, gf_formula *formula)
{
    const double from = breaks->at[0], to = breaks->at[breaks->count - 1], blur = blur_share * to;
    int left = MOST_BOUNDS;
    if (to - from > 2 * blur)
        search(breaks, gf_formula_tree(formula), from + blur, to - blur, blur, &left);
}

void gf_breaks_at_peaks(gf_breaks *breaks, gf_formula *formula)
{
    gf_tree *tree = gf_formula_tree(formula);
    const double from = breaks->at[0], to = breaks->at[breaks->count - 1], blur = blur_share * to;
    bound_during(tree, from, to);
    for (gf_node *node = tree->nodes; node <= gf_tree_root(tree); node++)
        node->scale = isfinite(node->bound.margin) ? gf_range_size(node->bound.range) : 0;
    const double shortest = gf_max(ldexp(to - from, -MOST_HALVINGS), 8 * blur);
    for (int i = 0; i + 1 < breaks->count;) {
        const int count = breaks->count;
        if (breaks->at[i + 1] - breaks->at[i] > shortest) {
            bound_during(tree, breaks->at[i] + blur, breaks->at[i + 1] - blur);
            if (may_peak(tree))
                add_break(breaks, 0.5 * (breaks->at[i] + breaks->at[i + 1]), blur);
        }
        i += breaks->count == count;
    }
}
