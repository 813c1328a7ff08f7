/* The paper's schemes in the transport model. */
#include "tests/support/paper_cases.h"
#include "tests/support/simulations.h"

#include <stdlib.h>
#include <string.h>

static const char *const methods[] = {"ellam", "gem", "mmoc", "mmocaa"};

static void a_shift_by_whole_cells_is_exact(void **state)
{
    (void)state;
    static const struct {
        const char *stream_function;
        int right, up; /* cells a step */
    } shifts[] = {{"y", 1, 0}, {"3*x", 0, -3}, {"-y - x", -1, 1}, {"2*y - x", 2, 1}};
    gf_mesh *mesh = test_grid(GF_GRID_CARTESIAN, 12, 12, 12, 12);
    const gf_boundary inflow = {.where = "1", .concentration = test_number(-2)};
    for (size_t k = 0; k < 2 * GF_COUNT(shifts) * GF_COUNT(methods); k++) {
        const size_t s = k / 2 % GF_COUNT(shifts);
        gf_case input = test_transport_case(mesh, shifts[s].stream_function, "sin(x*y/7)");
        input.boundaries = &inflow;
        input.boundary_count = 1;
        input.end = 3;
        input.step = 1;
        input.scheme.method = methods[k / 2 / GF_COUNT(shifts)];
        input.scheme.adjust_volumes = k % 2 ? GF_ADJUST_ALL : GF_ADJUST_NONE;
        gf_sim *sim = test_start(&input);
        double *before = test_values(sim, GF_CONCENTRATION);
        test_finish(sim);
        double *after = test_values(sim, GF_CONCENTRATION);
        for (int cell = 0; cell < mesh->cells; cell++) {
            const int i = cell % 12 - 3 * shifts[s].right, j = cell / 12 - 3 * shifts[s].up;
            const bool inside = i >= 0 && i < 12 && j >= 0 && j < 12;
            assert_within(after[cell], inside ? before[12 * j + i] : -2, 1e-11);
        }
        assert_at_most(gf_sim_report(sim)->mass_error, 1e-11);
        free(before);
        free(after);
        gf_sim_destroy(sim);
    }
    gf_mesh_destroy(mesh);
}

static double ellam_against_mmoc(const gf_mesh *mesh, const char *stream_function, int points)
{
    gf_case input = test_transport_case(mesh, stream_function, "x + y^2");
    input.end = 0.4;
    input.step = 0.1;
    input.scheme = (gf_scheme_options){"ellam", 0, points, GF_ADJUST_NONE};
    gf_sim *ellam = test_run(&input);
    input.scheme.method = "mmoc";
    gf_sim *mmoc = test_run(&input);
    const double difference = test_difference(ellam, mmoc);
    assert_within(gf_sim_report(mmoc)->switch_time, 0, 0);
    gf_sim_destroy(ellam);
    gf_sim_destroy(mmoc);
    return difference;
}

/* They differ only by their polygons, which a uniform flow does not bend. */
static void ellam_and_mmoc_agree_without_divergence(void **state)
{
    (void)state;
    gf_mesh *grid = test_grid(GF_GRID_CARTESIAN, 10, 10, 1, 1);
    const char *vortex = "sin(pi*x)*sin(pi*y)/pi";
    assert_at_most(ellam_against_mmoc(grid, "0.37*y", 1), 1e-12);
    const double few = ellam_against_mmoc(grid, vortex, 3);
    const double many = ellam_against_mmoc(grid, vortex, 63);
    assert_at_most(many, few / 16);
    assert_at_most(many, 1e-3);
    gf_mesh_destroy(grid);
}

static void each_scheme_converges_at_first_order(void **state)
{
    (void)state;
    for (size_t k = 0; k < 2 * GF_COUNT(methods) * PAPER_SOLUTIONS; k++) {
        const paper_solution *solution = &paper_solutions[k / 2 / GF_COUNT(methods)];
        const char *method = methods[k / 2 % GF_COUNT(methods)];
        const gf_grid_type type = k % 2 ? GF_GRID_TRIANGULAR : GF_GRID_CARTESIAN;
        const int side = k % 2 ? 8 : 16;
        gf_error error = {0};
        const double coarse = paper_solution_error(solution, type, side, method, &error);
        const double fine = paper_solution_error(solution, type, 2 * side, method, &error);
        assert_succeeds(error.status, &error);
        assert_within(log2(coarse / fine), 1, 0.2);
    }
}

static void ellam_conserves_mass_with_divergence_and_reaction(void **state)
{
    (void)state;
    gf_mesh *mesh = test_random_mesh(5, 8, 1);
    gf_boundary inflow;
    gf_case input =
        paper_solution_case(&paper_solutions[PAPER_MANUFACTURED], mesh, 8, "ellam", &inflow);
    input.velocity = (gf_velocity){.x = "sin(5*x + t) + y", .y = "cos(4*y)*x"};
    for (gf_adjustment a = GF_ADJUST_NONE; a <= GF_ADJUST_ALL; a++) {
        input.scheme.adjust_volumes = a;
        gf_sim *sim = test_run(&input);
        assert_at_most(gf_sim_report(sim)->mass_error, 1e-12);
        gf_sim_destroy(sim);
    }
    gf_mesh_destroy(mesh);
}

/* All the solute ends in the cell that holds the sink, though the step shrinks volumes by e^60. */
static void ellam_follows_a_strong_sink(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_CARTESIAN, 8, 8, 1, 1);
    gf_case input = test_transport_case(mesh, NULL, "1");
    input.velocity = (gf_velocity){.x = "30*(0.47 - x)", .y = "30*(0.52 - y)"};
    input.end = input.step = 1;
    gf_sim *sim = test_run(&input);
    assert_within(gf_sim_report(sim)->c_max, 64, 1e-9);
    gf_sim_destroy(sim);
    gf_mesh_destroy(mesh);
}

/* Many turns in a step fold the polygons, and the flow reverses half way. */
static void long_steps_in_a_changing_vortex_stay_bounded(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_HEXAGONAL, 9, 9, 1, 1);
    for (size_t m = 0; m < GF_COUNT(methods); m++) {
        gf_case input = test_transport_case(mesh, "sin(2*pi*x)*sin(pi*y)*cos(t)", "x > 0.3");
        input.end = 3;
        input.step = 1;
        input.scheme.method = methods[m];
        gf_sim *sim = test_run(&input);
        test_conservative_and_bounded(sim, &input);
        gf_sim_destroy(sim);
    }
    gf_mesh_destroy(mesh);
}

/* A diagonal of inactive squares parts the triangles on its two sides, which touch at vertices. */
static void nothing_passes_where_cells_touch_at_a_vertex_only(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_TRIANGULAR, 6, 6, 6, 6);
    const gf_boundary inflow = {.where = "1", .concentration = test_formula("x + y < 6")};
    gf_case input = test_transport_case(mesh, "y - 0.6*x", "x + y < 6");
    input.active = test_formula("floor(x) + floor(y) != 5");
    input.boundaries = &inflow;
    input.boundary_count = 1;
    input.step = 0.8;
    input.end = 1.6;
    for (size_t i = 0; (input.scheme.method = gf_method_name(i)) != NULL; i++) {
        gf_sim *sim = NULL;
        gf_error error;
        if (strcmp(input.scheme.method, "mfem-ellam") == 0) {
            test_expect_refusal(gf_sim_create(&input, &sim, &error), &error, "at a vertex only");
            continue;
        }
        sim = test_run(&input);
        const gf_mesh *active = gf_sim_mesh(sim);
        assert_int_equal(active->parts, 2);
        double *c = test_values(sim, GF_CONCENTRATION);
        for (int k = 0; k < active->cells; k++)
            assert_within(c[k], active->centroid[k].x + active->centroid[k].y < 6, 1e-12);
        free(c);
        gf_sim_destroy(sim);
    }
    gf_mesh_destroy(mesh);
}

/* Inactive cells leave islands, and a chord between two tracks cuts across one. */
static void a_polygon_takes_nothing_from_an_island_that_it_crosses(void **state)
{
    (void)state;
    gf_mesh *mesh = test_random_mesh(1567, 11, 1000);
    const gf_boundary inflow = {.where = "1", .concentration = test_number(1)};
    gf_case input = test_transport_case(mesh, "0.1*y + 0.05*x", "1");
    input.active = test_formula("sin(12.9898*x + 78.233*y) < 0.9");
    input.boundaries = &inflow;
    input.boundary_count = 1;
    input.porosity = test_number(0.2);
    input.step = input.end = 400;
    for (size_t i = 0; i < GF_COUNT(methods); i++) {
        input.scheme.method = methods[i];
        gf_sim *sim = test_run(&input);
        assert_within(gf_sim_report(sim)->c_min, 1, 1e-12);
        assert_within(gf_sim_report(sim)->c_max, 1, 1e-12);
        gf_sim_destroy(sim);
    }
    gf_mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shift_by_whole_cells_is_exact),
        cmocka_unit_test(ellam_and_mmoc_agree_without_divergence),
        cmocka_unit_test(each_scheme_converges_at_first_order),
        cmocka_unit_test(ellam_conserves_mass_with_divergence_and_reaction),
        cmocka_unit_test(ellam_follows_a_strong_sink),
        cmocka_unit_test(long_steps_in_a_changing_vortex_stay_bounded),
        cmocka_unit_test(nothing_passes_where_cells_touch_at_a_vertex_only),
        cmocka_unit_test(a_polygon_takes_nothing_from_an_island_that_it_crosses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
