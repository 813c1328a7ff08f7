/* Bounds of formulas, against muParser's values. */
#include "engine/formula/formula.h"
#include "engine/formula/tree.h"
#include "tests/support/assertions.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned short seed[3] = {1, 2, 3};

static size_t pick(size_t count)
{
    return (size_t)nrand48(seed) % count;
}

static void append(char *text, const char *more)
{
    memcpy(text + strlen(text), more, strlen(more) + 1);
}

static void write_formula(char *text, int depth)
{
    static const char *const leaves[] = {"x", "y", "t", "x", "y", "2", "0.3", "pi", "3", "(x-y)"};
    static const char *const forms[] = {"#+#",          "#-#",   "#*#",    "#/#",       "(#)",
                                        "(-#)",         "(#)^2", "(#)^3",  "#^-1",      "2^(#)",
                                        "(#)^1.5",      "(#<#)", "(#>=#)", "(#!=#)",    "(#?#:#)",
                                        "(#>1 or #<0)", "(#*#)", "(#+#)",  "(#>0 && #)"};
    const gf_function *function = gf_function_at(pick(80));
    if (depth == 0) {
        append(text, leaves[pick(GF_COUNT(leaves))]);
        return;
    }
    const char *form = forms[pick(GF_COUNT(forms))];
    if (function) {
        append(text, function->name);
        form = function->of_one ? "(#)" : function->of_two ? "(#,#)" : "(#,#,#)";
    }
    for (; *form; form++) {
        if (*form == '#')
            write_formula(text, (int)pick((size_t)depth));
        else
            append(text, (char[]){*form, 0});
    }
}

static bool all_finite(gf_tree *tree, const gf_bound *variables)
{
    (void)gf_tree_bound(tree, variables);
    for (int i = 0; i < tree->count; i++)
        if (!(fabs(tree->nodes[i].bound.middle) < 1e6))
            return false;
    return true;
}

/* Returns how many of the points could be checked. */
static int check_box(gf_formula *formula, const char *text)
{
    gf_tree *tree = gf_formula_tree(formula);
    gf_bound box[GF_VARIABLES] = {0};
    for (int i = 0; i < GF_DIRECTIONS; i++) {
        const double low = 8 * erand48(seed) - 4, width = pow(10, 1 - 3 * erand48(seed));
        box[i] = gf_bound_direction(i, (gf_range){low, low + width});
    }
    const gf_bound bound = *gf_tree_bound(tree, box);
    int checked = 0;
    for (int sample = 0; sample < 20; sample++) {
        gf_bound at[GF_VARIABLES] = {0};
        double plane = bound.middle;
        for (int i = 0; i < GF_DIRECTIONS; i++) {
            const double e = 2 * erand48(seed) - 1;
            at[i] = gf_bound_constant(box[i].middle + e * box[i].slope[i]);
            plane += e * bound.slope[i];
        }
        if (!all_finite(tree, at))
            continue;
        const double value =
            gf_formula_value(formula, (gf_point){at[0].middle, at[1].middle}, at[2].middle, 0);
        const double slack = 1e-8 * (1 + fabs(value) + gf_bound_rise(&bound));
        if (!(fabs(value - gf_tree_root(tree)->bound.middle) <= slack &&
              value >= bound.range.low - slack && value <= bound.range.high + slack &&
              fabs(value - plane) <= bound.margin + slack))
            fail_msg("%s is %.17g at (%g, %g, %g), but bounded by %g to %g, and %g +- %g", text,
                     value, at[0].middle, at[1].middle, at[2].middle, bound.range.low,
                     bound.range.high, plane, bound.margin);
        checked++;
    }
    return checked;
}

static void bounds_hold_the_values_of_random_formulas(void **state)
{
    (void)state;
    int checked = 0;
    for (int i = 0; i < 4000; i++) {
        char text[4000] = "";
        gf_formula *formula = NULL;
        gf_error error;
        write_formula(text, 4);
        assert_succeeds(gf_formula_create(text, "xyt", &formula, &error), &error);
        for (int box = 0; box < 4; box++)
            checked += check_box(formula, text);
        gf_formula_destroy(formula);
    }
    assert_true(checked > 150000);
}

static void bounds_decide_conditions_that_are_clear(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        gf_range wanted;
    } cases[] = {{"x < 1", {0, 0}},
                 {"abs(y - 4.5) < 0.6 && x > 1", {1, 1}},
                 {"x <= 2", {0, 1}},
                 {"hypot(x - 2.5, y - 4.5) < 0.001", {0, 1}},
                 {"(x-2.5)*(x-2.5) < -0.1", {0, 0}},
                 {"2*x - x > 1.9", {1, 1}},
                 {"floor(mod(t, 365) / 30)", {1, 1}},
                 {"x > 9 ? log(-x) : 7", {7, 7}}};
    for (size_t i = 0; i < GF_COUNT(cases); i++) {
        gf_formula *formula = NULL;
        gf_error error;
        assert_succeeds(gf_formula_create(cases[i].text, "xyt", &formula, &error), &error);
        const gf_range found =
            gf_formula_bound(formula, (gf_range){2, 3}, (gf_range){4, 5}, (gf_range){400, 420});
        if (found.low != cases[i].wanted.low || found.high != cases[i].wanted.high)
            fail_msg("%s: %g to %g", cases[i].text, found.low, found.high);
        gf_formula_destroy(formula);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bounds_hold_the_values_of_random_formulas),
        cmocka_unit_test(bounds_decide_conditions_that_are_clear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
