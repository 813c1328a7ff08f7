/* The pressure solve against known solutions, with K = [[3, 1], [1, 1/2]]. */
#include "engine/formula/formula.h"
#include "tests/support/simulations.h"

#include <stdlib.h>

/* K = L L' with L = [[sqrt 3, 0], [1 / sqrt 3, 1 / sqrt 6]]. A function that is harmonic in the
 * coordinates L^-1 x solves div(K grad p) = 0. */
#define SMOOTH "exp(x / sqrt(3)) * sin(sqrt(6) * (y - x / 3))"
#define LINEAR "7 + 2 * x - 5 * y"

static gf_sim *solve(const gf_mesh *mesh, const gf_boundary *boundaries, size_t count)
{
    gf_case problem = gf_case_defaults();
    problem.mesh = mesh;
    problem.permeability = (gf_tensor_field){test_number(3), test_number(1), test_number(0.5)};
    problem.boundaries = boundaries;
    problem.boundary_count = count;
    problem.end = problem.step = 1;
    return test_start(&problem);
}

/* The root mean square of the error at the cells' centres, once `shift` is added. */
static double pressure_error(const gf_sim *sim, const char *exact, double shift)
{
    const gf_mesh *mesh = gf_sim_mesh(sim);
    gf_error error;
    gf_formula *formula;
    assert_succeeds(gf_formula_create(exact, "xy", &formula, &error), &error);
    double *pressure = test_values(sim, GF_PRESSURE), sum = 0;
    for (int cell = 0; cell < mesh->cells; cell++) {
        const double wanted =
            gf_formula_value(formula, gf_plus(mesh->origin, mesh->centre[cell]), 0, 0);
        sum += mesh->area[cell] * pow(pressure[cell] + shift - wanted, 2);
    }
    free(pressure);
    gf_formula_destroy(formula);
    return sqrt(sum);
}

static void assert_uniform_flow(const gf_sim *sim)
{
    double *x = test_values(sim, GF_VELOCITY_X), *y = test_values(sim, GF_VELOCITY_Y);
    for (int cell = 0; cell < gf_sim_mesh(sim)->cells; cell++) {
        assert_within(x[cell], -1, 1e-10); /* -K (2, -5) */
        assert_within(y[cell], 0.5, 1e-10);
    }
    free(x);
    free(y);
}

static void linear_pressures_are_exact(void **state)
{
    (void)state;
    const gf_boundary all = {.where = "x > -1", .pressure = test_formula(LINEAR)};
    for (int type = GF_GRID_CARTESIAN; type <= GF_GRID_TRIANGULAR + 3; type++) {
        gf_mesh *mesh = type <= GF_GRID_TRIANGULAR ? test_grid((gf_grid_type)type, 21, 21, 1, 1)
                                                   : test_random_mesh((uint64_t)type, 14, 1);
        gf_sim *sim = solve(mesh, &all, 1);
        assert_at_most(pressure_error(sim, LINEAR, 0), 1e-12);
        assert_uniform_flow(sim);
        gf_sim_destroy(sim);
        gf_mesh_destroy(mesh);
    }
}

static void fluxes_alone_give_the_pressure_of_zero_mean(void **state)
{
    (void)state;
    const gf_boundary sides[] = {{.where = "left", .flux = test_number(-1)},
                                 {.where = "right", .flux = test_number(1)},
                                 {.where = "bottom", .flux = test_number(0.5)},
                                 {.where = "top", .flux = test_number(-0.5)}};
    gf_mesh *mesh = test_grid(GF_GRID_KERSHAW, 17, 17, 1, 1);
    gf_sim *sim = solve(mesh, sides, GF_COUNT(sides));
    assert_at_most(pressure_error(sim, LINEAR, 7 + 2 * 0.5 - 5 * 0.5), 1e-12);
    assert_uniform_flow(sim);
    gf_sim_destroy(sim);
    gf_mesh_destroy(mesh);
}

static double smooth_error(gf_grid_type type, int n)
{
    const gf_boundary all = {.where = "x > -1", .pressure = test_formula(SMOOTH)};
    gf_mesh *mesh = test_grid(type, n, n, 1, 1);
    gf_sim *sim = solve(mesh, &all, 1);
    const double error = pressure_error(sim, SMOOTH, 0);
    gf_sim_destroy(sim);
    gf_mesh_destroy(mesh);
    return error;
}

static void smooth_pressures_converge_at_second_order(void **state)
{
    (void)state;
    for (int type = GF_GRID_CARTESIAN; type <= GF_GRID_TRIANGULAR; type++) {
        const double order =
            log(smooth_error((gf_grid_type)type, 65) / smooth_error((gf_grid_type)type, 129)) /
            log(129.0 / 65);
        print_message("grid type %d: order %.2f\n", type, order);
        assert_within(order, 2, 0.15);
    }
}

/* One flux crosses layers in series, however little the middle one lets through. */
static void a_barrier_twelve_orders_tighter_is_resolved(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_CARTESIAN, 30, 30, 3, 1);
    const gf_boundary sides[] = {{.where = "left", .flux = test_number(1)},
                                 {.where = "right", .pressure = test_number(0)}};
    gf_case problem = gf_case_defaults();
    problem.mesh = mesh;
    problem.permeability.xx = test_formula("abs(x - 1.5) < 0.5 ? 1e-12 : 1");
    problem.boundaries = sides;
    problem.boundary_count = GF_COUNT(sides);
    problem.end = problem.step = 1;
    gf_sim *sim = test_start(&problem);
    double *x = test_values(sim, GF_VELOCITY_X), *pressure = test_values(sim, GF_PRESSURE);
    for (int cell = 0; cell < mesh->cells; cell++)
        assert_within(x[cell], 1, 1e-8);
    assert_within(pressure[0] / 1e12, 1, 1e-8);
    free(x);
    free(pressure);
    gf_sim_destroy(sim);
    gf_mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(linear_pressures_are_exact),
        cmocka_unit_test(fluxes_alone_give_the_pressure_of_zero_mean),
        cmocka_unit_test(smooth_pressures_converge_at_second_order),
        cmocka_unit_test(a_barrier_twelve_orders_tighter_is_resolved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
