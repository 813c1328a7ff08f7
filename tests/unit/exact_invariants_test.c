/* What ellam-exact promises on any mesh at any step: mass, bounds, constants and repeatability. */
#include "tests/support/simulations.h"

#include <stdlib.h>

static gf_field rough_rock(double median, double sigma, uint64_t seed)
{
    return (gf_field){.kind = GF_FIELD_LOGNORMAL, .lognormal = {median, sigma, 60, seed}};
}

static void check(gf_case problem)
{
    gf_sim *sim = test_run(&problem);
    test_conservative_and_bounded(sim, &problem);
    gf_sim_destroy(sim);
}

static void check_constant(gf_case problem)
{
    problem.initial = test_number(1);
    problem.end = 3 * problem.step;
    gf_sim *sim = test_run(&problem);
    assert_within(gf_sim_report(sim)->c_min, 1, 1e-14);
    assert_within(gf_sim_report(sim)->c_max, 1, 1e-14);
    assert_at_most(gf_sim_report(sim)->worst_mass_error, 1e-12);
    gf_sim_destroy(sim);
}

static void check_every_way(gf_case problem)
{
    const double steps[][2] = {{1, 8}, {36, 720}, {600, 3600}}; /* and the end */
    const gf_field uniform = problem.permeability.xx;
    for (int variant = 0; variant < 12; variant++) {
        problem.scheme.order = 1 + variant % 2;
        problem.permeability.xx = variant / 2 % 2 ? rough_rock(80, 3, (uint64_t)variant) : uniform;
        problem.step = steps[variant / 4][0];
        problem.end = steps[variant / 4][1];
        check(problem);
        check_constant(problem);
    }
}

static void holds_on_generated_grids(void **state)
{
    (void)state;
    for (int type = GF_GRID_CARTESIAN; type <= GF_GRID_TRIANGULAR; type++) {
        gf_mesh *mesh = test_grid((gf_grid_type)type, 13, 13, 1000, 1000);
        check_every_way(test_standard_case(mesh));
        gf_mesh_destroy(mesh);
    }
}

static void holds_on_random_distorted_meshes(void **state)
{
    (void)state;
    for (uint64_t seed = 1; seed <= 5; seed++) {
        gf_mesh *mesh = test_random_mesh(seed, 10, 1000);
        check_every_way(test_standard_case(mesh));
        gf_mesh_destroy(mesh);
    }
}

static void holds_on_the_benchmark_meshes(void **state)
{
    (void)state;
    const char *names[] = {"Lshape_hexa1.typ2", "mesh1_3.typ2", "mesh2_3.typ2", "mesh3_2.typ2",
                           "mesh4_1.typ2",      "mesh4_2.typ2", "mesh5.typ2",   "hexa1_2.typ2"};
    for (size_t i = 0; i < GF_COUNT(names); i++) {
        gf_mesh *mesh = test_shared_mesh(names[i], 1000);
        gf_case problem = test_standard_case(mesh);
        gf_well wells[] = {problem.wells[0], problem.wells[1]};
        if (i == 0) { /* the L lacks the quarter with the injector */
            wells[0].at = (gf_point){1000, -1000};
            wells[1].at = (gf_point){-1000, 1000};
        }
        problem.wells = wells;
        check_every_way(problem);
        gf_mesh_destroy(mesh);
    }
}

/* Strong and weak, on vertices and anywhere, so that tanks feed each other within a step. */
static void holds_with_many_wells(void **state)
{
    (void)state;
    enum { WELLS = 40 };
    for (uint64_t seed = 1; seed <= 4; seed++) {
        gf_mesh *mesh = test_random_mesh(seed, 9, 1000);
        gf_well wells[WELLS] = {{0}};
        uint64_t random = seed;
        for (int w = 0; w < WELLS; w++) {
            const gf_point anywhere = {1000 * test_random(&random), 1000 * test_random(&random)};
            wells[w].at =
                w % 3 ? anywhere : mesh->vertex[(int)(anywhere.x / 1000 * mesh->vertices)];
            wells[w].setting.concentration = test_random(&random);
            wells[w].setting.target =
                w % 2 ? -wells[w - 1].setting.target : 30 * pow(10, -6 * test_random(&random));
        }
        gf_case problem = test_standard_case(mesh);
        problem.wells = wells;
        problem.well_count = WELLS;
        problem.permeability.xx = rough_rock(80, 2, seed);
        problem.scheme.order = 1 + (int)(seed % 2);
        problem.step = seed <= 2 ? 600 : 90;
        check(problem);
        for (int w = 0; w < WELLS; w++)
            wells[w].setting.concentration = 1;
        check_constant(problem);
        gf_mesh_destroy(mesh);
    }
}

static void holds_where_a_step_flushes_cells_a_million_times(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_CARTESIAN, 20, 20, 1000, 1000);
    gf_case problem = test_standard_case(mesh);
    problem.porosity = test_formula("sin(x / 9) * sin(y / 7) > 0.4 ? 1e-6 : 0.3");
    problem.step = 300;
    for (problem.scheme.order = 1; problem.scheme.order <= 2; problem.scheme.order++) {
        check(problem);
        check_constant(problem);
    }
    gf_mesh_destroy(mesh);
}

static void holds_with_dispersion_along_the_flow_only_and_at_rest(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_KERSHAW, 17, 17, 1000, 1000);
    gf_case problem = test_standard_case(mesh);
    const gf_well_setting shut = {.from = 720};
    gf_well wells[] = {problem.wells[0], problem.wells[1]};
    wells[0].schedule = wells[1].schedule = &shut;
    wells[0].schedule_count = wells[1].schedule_count = 1;
    problem.wells = wells;
    problem.longitudinal = 500;
    problem.transverse = 0;
    problem.end = 900;
    check(problem);
    gf_mesh_destroy(mesh);
}

static void holds_when_the_only_wells_are_a_trickle(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_KERSHAW, 9, 9, 1000, 1000);
    gf_case problem = test_standard_case(mesh);
    gf_well wells[] = {problem.wells[0], problem.wells[1]};
    wells[0].setting.target = 1e-9;
    wells[1].setting.target = -1e-9;
    problem.wells = wells;
    check(problem);
    gf_mesh_destroy(mesh);
}

static void holds_when_nearly_all_that_enters_decays(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_HEXAGONAL, 9, 9, 1000, 1000);
    gf_case problem = test_standard_case(mesh);
    problem.end = 360;
    for (int exponent = 10; exponent <= 1000; exponent *= 10) {
        problem.decay = exponent / problem.step;
        check(problem);
    }
    gf_mesh_destroy(mesh);
}

/* Orbits round vertices, edges' midpoints and cells' centres, many times in a step. */
static void holds_on_closed_streamlines(void **state)
{
    (void)state;
    for (int variant = 0; variant < 12; variant++) {
        gf_mesh *mesh = variant < 8
                            ? test_grid((gf_grid_type)(variant % 4), 12, 12 + variant / 4 * 2, 1, 1)
                            : test_random_mesh((uint64_t)variant, 9, 1);
        gf_case problem = test_transport_case(mesh, "sin(2*pi*x) * sin(2*pi*y)", "x < 0.3");
        problem.scheme.order = 1 + variant / 2 % 2;
        problem.step = 0.7;
        problem.end = 2;
        check(problem);
        check_constant(problem);
        gf_mesh_destroy(mesh);
    }
}

/* Symmetry puts two or four vertices level at the top of a vortex, but for round-off. */
static void ends_where_vertices_tie_for_the_centre_of_a_vortex(void **state)
{
    (void)state;
    const char *const vortices[] = {"sin(pi*x) * sin(2*pi*y)", "sin(3*pi*x) * sin(2*pi*y)",
                                    "sin(2*pi*x) * sin(pi*y) * (1 + 1e-11*x + 1e-14*y)"};
    for (int variant = 0; variant < 4 * 5; variant++) {
        const int side = 3 + variant / 4;
        gf_mesh *mesh = test_grid((gf_grid_type)(variant % 4), side, side, 1, 1);
        for (size_t i = 0; i < GF_COUNT(vortices); i++) {
            gf_case problem = test_transport_case(mesh, vortices[i], "x > 0.5");
            problem.step = 0.3;
            problem.end = 0.6;
            check(problem);
        }
        gf_mesh_destroy(mesh);
    }
}

/* A step flushes them up to 1e13 times, which would magnify round-off as much. */
static void holds_in_cells_with_next_to_no_pores(void **state)
{
    (void)state;
    const char *const rocks[] = {"sin(12.9*x + 78.2*y) > 0.8 ? 1e-9 : 0.1",
                                 "sin(12.9*x + 78.2*y) > 0.8 ? 1e-13 : 0.1",
                                 "10^(-6.5 + 5.5*sin(x/90)*cos(y/70))"};
    for (int variant = 0; variant < 4 * 3; variant++) {
        gf_mesh *mesh = test_grid((gf_grid_type)(variant % 4), 12, 12, 1000, 1000);
        gf_case problem = test_standard_case(mesh);
        problem.porosity = test_formula(rocks[variant % 3]);
        problem.mobility_ratio = variant < 6 ? 1 : 41;
        problem.longitudinal = problem.transverse = 0; /* its limiter would hide an overshoot */
        problem.step = 360;
        check(problem);
        gf_mesh_destroy(mesh);
    }
}

/* HMM makes eddies in this rock, which a step would go round about a million times. */
static void holds_where_a_pressure_field_has_eddies(void **state)
{
    (void)state;
    gf_mesh *mesh = test_grid(GF_GRID_CARTESIAN, 6, 16, 1000, 500);
    const gf_well wells[] = {{.at = {750, 375}, .setting = {.target = 30, .concentration = 1}},
                             {.at = {0, 375}, .setting = {.target = -30}}};
    gf_case problem = test_standard_case(mesh);
    problem.wells = wells;
    problem.porosity = test_formula("x > 500 ? 1e-7 : 0.1");
    problem.permeability.yy = problem.permeability.xx;
    problem.permeability.xy = test_number(72);
    problem.mobility_ratio = 1;
    problem.step = 1800;
    check(problem);
    gf_mesh_destroy(mesh);
}

/* Large enough for threads, with steps long enough to be divided. */
static void threads_do_not_change_a_bit(void **state)
{
    (void)state;
    gf_mesh *mesh = test_random_mesh(3, 80, 1000);
    gf_case problem = test_standard_case(mesh);
    problem.permeability.xx = rough_rock(80, 1, 1);
    problem.step = 400;
    problem.end = 820;
    gf_sim *alone = test_run(&problem);
    test_conservative_and_bounded(alone, &problem);
    for (problem.threads = 2; problem.threads <= 3; problem.threads++) {
        gf_sim *sim = test_run(&problem);
        assert_at_most(test_difference(sim, alone), 0);
        assert_true(gf_sim_report(sim)->mass_error == gf_sim_report(alone)->mass_error);
        gf_sim_destroy(sim);
    }
    gf_sim_destroy(alone);
    gf_mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(holds_on_generated_grids),
        cmocka_unit_test(holds_on_random_distorted_meshes),
        cmocka_unit_test(holds_on_the_benchmark_meshes),
        cmocka_unit_test(holds_with_many_wells),
        cmocka_unit_test(holds_where_a_step_flushes_cells_a_million_times),
        cmocka_unit_test(holds_with_dispersion_along_the_flow_only_and_at_rest),
        cmocka_unit_test(holds_when_nearly_all_that_enters_decays),
        cmocka_unit_test(holds_when_the_only_wells_are_a_trickle),
        cmocka_unit_test(holds_on_closed_streamlines),
        cmocka_unit_test(ends_where_vertices_tie_for_the_centre_of_a_vortex),
        cmocka_unit_test(holds_in_cells_with_next_to_no_pores),
        cmocka_unit_test(holds_where_a_pressure_field_has_eddies),
        cmocka_unit_test(threads_do_not_change_a_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
