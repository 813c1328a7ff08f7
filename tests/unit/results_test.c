/* Results by name: the list of a case, and the values that a simulation gives for it. */
#include "tests/support/simulations.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static double number(const gf_sim *sim, const char *name)
{
    assert_non_null(gf_sim_result(sim, name));
    return gf_sim_number(sim, gf_sim_result(sim, name));
}

static void each_declaration_is_whole_and_stands_once(void **state)
{
    (void)state;
    const gf_result *declared;
    for (size_t i = 0; (declared = gf_result_declared(i)); i++) {
        assert_true(declared->dimension && declared->label[0] && declared->help[0]);
        assert_true(islower(declared->pattern[0]));
        size_t dots = 0;
        for (const char *at = declared->pattern; *at; at++)
            dots += *at == '.';
        assert_in_range(dots, 0, 4);
        for (size_t j = 0; j < i; j++)
            assert_string_not_equal(gf_result_declared(j)->pattern, declared->pattern);
    }
}

/* The limit on the curves' disk counts the bytes of groups too. */
static void each_curve_follows_its_group(void **state)
{
    (void)state;
    const gf_result *curve;
    for (size_t i = 0; (curve = gf_result_declared(i)); i++) {
        const char *dot = strrchr(curve->pattern, '.');
        bool found = !dot || !(curve->traits & GF_RESULT_SERIES);
        for (size_t j = 0; !found && j < i; j++) {
            const gf_result *group = gf_result_declared(j);
            const size_t length = (size_t)(dot - curve->pattern);
            found = (group->traits & GF_RESULT_GROUP) && strlen(group->pattern) == length &&
                    strncmp(group->pattern, curve->pattern, length) == 0;
        }
        if (!found)
            fail_msg("%s has no group before it", curve->pattern);
    }
}

static void names_give_the_values_of_the_report(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_CARTESIAN, 4, 4, 1000, 1000);
    gf_case problem = test_standard_case(mesh);
    gf_well wells[] = {problem.wells[0], problem.wells[1]};
    wells[0].name = "in";
    wells[1].name = "No. 2";
    const gf_probe probe = {"A", {400, 600}};
    problem.wells = wells;
    problem.probes = &probe;
    problem.probe_count = 1;
    gf_sim *sim = test_run(&problem);
    const gf_report *report = gf_sim_report(sim);
    assert_within(number(sim, "cells"), 16, 0);
    assert_within(number(sim, "recovery"), report->recovery, 0);
    assert_within(number(sim, "wells.in.rate"), 30, 1e-12);
    assert_within(number(sim, "wells.No. 2.rate"), -30, 1e-12);
    assert_within(number(sim, "budget.in"), 30 * problem.end, 1e-6);
    assert_within(number(sim, "budget.wells.No. 2.out"), report->wells[1].mass.out, 0);
    assert_within(number(sim, "probes.A.pressure"), report->probes[0].pressure, 0);
    const gf_result *rate = gf_sim_result(sim, "wells.No. 2.rate");
    assert_string_equal(rate->pattern, "wells.WELL.rate");
    assert_string_equal(rate->keys[1], "No. 2");
    assert_null(rate->keys[3]);

    double x[16];
    assert_true(gf_sim_array(sim, gf_sim_result(sim, "x"), x));
    assert_within(x[1], 375, 1e-12);
    assert_false(gf_sim_array(sim, rate, x));
    assert_true(isnan(number(sim, "x")) && isnan(number(sim, "wells")));
    assert_null(gf_sim_result(sim, "wells.P9.rate"));
    assert_true(isnan(gf_sim_number(sim, NULL)) && !gf_sim_array(sim, NULL, x));
    assert_false(gf_sim_array(sim, gf_result_declared(0), x));
    gf_sim_destroy(sim);
    gf_mesh_destroy(mesh);
}

static bool lists(const gf_scenario *scenario, const char *name)
{
    gf_result *list;
    gf_error error;
    assert_succeeds(gf_scenario_results(scenario, &list, &error), &error);
    bool found = false;
    for (const gf_result *result = list; result; result = result->next)
        found |= strcmp(result->name, name) == 0;
    gf_results_destroy(list);
    return found;
}

static void a_case_lists_only_what_it_has(void **state)
{
    (void)state;
    gf_scenario *flood = gf_scenario_create(), *pulse = gf_scenario_create();
    gf_set_text(pulse, "/model", "transport");
    assert_true(lists(flood, "pressure") && !lists(pulse, "pressure"));
    assert_false(lists(flood, "alpha") || lists(pulse, "l1_error"));
    gf_set_text(flood, "/scheme/method", "gem");
    gf_set_text(pulse, "/exact", "x - t");
    assert_true(lists(flood, "alpha") && lists(pulse, "l1_error"));
    gf_scenario_destroy(flood);
    gf_scenario_destroy(pulse);
}

static void the_flow_is_withheld_until_the_start(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_CARTESIAN, 4, 4, 1000, 1000);
    gf_case problem = test_standard_case(mesh);
    problem.scheme.method = "gem";
    gf_sim *sim;
    gf_error error;
    double values[16];
    assert_succeeds(gf_sim_create(&problem, &sim, &error), &error);
    for (gf_quantity quantity = 0; quantity <= GF_RETARDATION; quantity++)
        assert_int_equal(gf_sim_values(sim, quantity, values),
                         quantity < GF_PRESSURE || quantity > GF_ALPHA);
    assert_succeeds(gf_sim_start(sim, &error), &error);
    for (gf_quantity quantity = 0; quantity <= GF_RETARDATION; quantity++)
        assert_true(gf_sim_values(sim, quantity, values));
    gf_sim_destroy(sim);
    gf_mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_declaration_is_whole_and_stands_once),
        cmocka_unit_test(each_curve_follows_its_group),
        cmocka_unit_test(names_give_the_values_of_the_report),
        cmocka_unit_test(a_case_lists_only_what_it_has),
        cmocka_unit_test(the_flow_is_withheld_until_the_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
