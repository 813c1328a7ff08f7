/* Wells against Thiem's solution, wherever they lie in cells of any shape and anisotropic rock. */
#include "tests/support/thiem.h"

static void holds_three_percent(thiem_trial t)
{
    for (gf_control control = GF_CONTROL_RATE; control <= GF_CONTROL_PRESSURE; control++) {
        const thiem_outcome found = thiem_compare(t, control);
        if (!(fabs(found.error) < 0.03) || found.warned)
            fail_msg("off by %.3g at (%g, %g) in %d cells, rock %g %g %g, control %d", found.error,
                     t.at.x, t.at.y, t.mesh->cells, t.rock.xx, t.rock.xy, t.rock.yy, control);
    }
}

static void holds_everywhere(const gf_mesh *mesh, gf_tensor rock)
{
    gf_pool pool = {0};
    gf_location middle;
    gf_error error;
    assert_int_equal(gf_mesh_locate(&pool, mesh, &(gf_point){501, 502}, 1, &middle, &error), GF_OK);
    const int cell = middle.cells[0];
    gf_pool_free(&pool);
    thiem_trial t = {mesh, rock, mesh->centroid[cell], "1", 2 * GF_PI};
    holds_three_percent(t);
    for (int j = mesh->cell_start[cell]; j < mesh->cell_start[cell] + 2; j++) {
        const gf_point from = gf_corner_point(mesh, j), to = gf_corner_point(mesh, j + 1);
        t.at = gf_plus(gf_times(0.9, from), gf_times(0.1, mesh->centroid[cell]));
        holds_three_percent(t);
        const double shares[] = {0, 0.1, 0.5};
        for (size_t i = 0; i < GF_COUNT(shares); i++) {
            t.at = gf_plus(from, gf_times(shares[i], gf_minus(to, from)));
            holds_three_percent(t);
        }
    }
    holds_three_percent((thiem_trial){mesh, rock, {0, 470}, "x > 1e-6", GF_PI});
    holds_three_percent((thiem_trial){mesh, rock, {470, 0}, "y > 1e-6", GF_PI});
    holds_three_percent(
        (thiem_trial){mesh, rock, {0, 0}, "x > 1e-6 && y > 1e-6", atan2(1, -rock.xy)});
}

static void rectangles_hold_thiems_rate(void **state)
{
    (void)state;
    const int sizes[][2] = {{15, 15}, {100, 11}, {5, 50}};
    const double rocks[][2] = {{1, 0}, {10, 0}, {100, 0}, {100, 90}, {100, 30}};
    for (size_t n = 0; n < GF_COUNT(sizes); n++) {
        gf_mesh *mesh = thiem_grid(GF_GRID_CARTESIAN, sizes[n][0], sizes[n][1]);
        for (size_t r = 0; r < GF_COUNT(rocks); r++)
            holds_everywhere(mesh, thiem_rock(rocks[r][0], rocks[r][1]));
        gf_mesh_destroy(mesh);
    }
}

static void other_cells_hold_thiems_rate(void **state)
{
    (void)state;
    for (gf_grid_type type = GF_GRID_KERSHAW; type <= GF_GRID_TRIANGULAR; type++) {
        gf_mesh *mesh = thiem_grid(type, 30, 10);
        holds_everywhere(mesh, thiem_rock(1, 0));
        holds_everywhere(mesh, thiem_rock(100, 90));
        holds_everywhere(mesh, thiem_rock(10, 30));
        gf_mesh_destroy(mesh);
    }
}

/* In this rock the cells beyond a bend of the rows are many times as long as the well's own. */
static void longer_cells_nearby_count(void **state)
{
    (void)state;
    gf_mesh *mesh = thiem_grid(GF_GRID_KERSHAW, 13, 39);
    holds_three_percent((thiem_trial){mesh, thiem_rock(100, 120), {346.5, 606}, "1", 2 * GF_PI});
    gf_mesh_destroy(mesh);
}

static void a_thin_triangle_reports_a_pressure_and_warns_of_a_rate(void **state)
{
    (void)state;
    gf_mesh *mesh = thiem_grid(GF_GRID_TRIANGULAR, 50, 5);
    const thiem_trial t = {mesh, thiem_rock(100, 0), {513, 470}, "1", 2 * GF_PI};
    const thiem_outcome by_rate = thiem_compare(t, GF_CONTROL_RATE);
    assert_true(fabs(by_rate.error) < 0.03 && !by_rate.warned);
    const thiem_outcome by_pressure = thiem_compare(t, GF_CONTROL_PRESSURE);
    assert_true(by_pressure.error < -0.03 && by_pressure.warned);
    gf_mesh_destroy(mesh);
}

/* A rate of 1 adds ln(r0 / radius) over the angle to the pressure of a well with no radius. */
static void squares_keep_the_formula(void **state)
{
    (void)state;
    const struct {
        gf_point at;
        double angle, r0;
    } places[] = {{{530, 580}, 2 * GF_PI, 14 * sqrt(2)}, {{3, 2}, 2 * GF_PI, 14 * sqrt(2)},
                  {{500, 550}, 2 * GF_PI, 50},           {{0, 550}, GF_PI, 50},
                  {{500, 500}, 2 * GF_PI, 50 * sqrt(2)}, {{0, 0}, GF_PI / 2, 50 * sqrt(2)}};
    gf_mesh *mesh = thiem_grid(GF_GRID_CARTESIAN, 10, 10);
    for (size_t i = 0; i < GF_COUNT(places); i++) {
        const gf_well wells[] = {{.at = places[i].at, .radius = THIEM_RADIUS, .setting.target = 1},
                                 {.at = places[i].at},
                                 {.at = {THIEM_SIDE, THIEM_SIDE}, .setting.target = -1}};
        gf_case problem = gf_case_defaults();
        problem.mesh = mesh;
        problem.permeability.xx = test_number(1);
        problem.wells = wells;
        problem.well_count = GF_COUNT(wells);
        problem.end = problem.step = 1;
        gf_sim *sim = test_start(&problem);
        const gf_well_report *reports = gf_sim_report(sim)->wells;
        const double drop = reports[0].pressure - reports[1].pressure;
        assert_true(fabs(THIEM_RADIUS * exp(drop * places[i].angle) / places[i].r0 - 1) < 1e-10);
        gf_sim_destroy(sim);
    }
    gf_mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rectangles_hold_thiems_rate),
        cmocka_unit_test(other_cells_hold_thiems_rate),
        cmocka_unit_test(longer_cells_nearby_count),
        cmocka_unit_test(a_thin_triangle_reports_a_pressure_and_warns_of_a_rate),
        cmocka_unit_test(squares_keep_the_formula),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
