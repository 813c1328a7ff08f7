/* Wells against Thiem's solution, wherever they lie in cells of any shape and anisotropic rock. */
#include "engine/mesh/mesh.h"
#include "tests/support/simulations.h"

#include <stdio.h>
#include <string.h>

#define RADIUS 0.1
#define SIDE 1000.0

typedef struct trial {
    const gf_mesh *mesh;
    gf_tensor rock; /* with a determinant of 1 */
    gf_point at;
    const char *open; /* the boundary that has Thiem's pressure */
    double angle;     /* round the well, in the metric of the rock */
} trial;

static gf_mesh *make_grid(gf_grid_type type, int nx, int ny)
{
    gf_mesh *mesh;
    gf_error error;
    const gf_grid grid = {.type = type, .nx = nx, .ny = ny, .size = {SIDE, SIDE}};
    assert_int_equal(gf_mesh_generate(&grid, &mesh, &error), GF_OK);
    return mesh;
}

static gf_tensor make_rock(double anisotropy, double degrees)
{
    const double a = sqrt(anisotropy), c = cos(degrees * GF_PI / 180),
                 s = sin(degrees * GF_PI / 180);
    return (gf_tensor){a * c * c + s * s / a, (a - 1 / a) * c * s, a * s * s + c * c / a};
}

typedef struct outcome {
    double error; /* relative: of the rate, or of a rate well's drawdown */
    bool warned;
} outcome;

/* The boundary has the pressure of a rate of 1 into a well at a pressure of 0. */
static outcome against_thiem(trial t, gf_control control)
{
    const double bore = 0.5 * RADIUS * sqrt(t.rock.xx + t.rock.yy + 2);
    char pressure[400];
    snprintf(pressure, sizeof pressure,
             "ln(sqrt(%.17g*(x-%.17g)^2 - 2*(%.17g)*(x-%.17g)*(y-%.17g) + %.17g*(y-%.17g)^2)/%.17g)"
             "/%.17g",
             t.rock.yy, t.at.x, t.rock.xy, t.at.x, t.at.y, t.rock.xx, t.at.y, bore, t.angle);
    const gf_boundary far = {.where = t.open, .pressure = test_formula(pressure)};
    const gf_well well = {
        .at = t.at,
        .radius = RADIUS,
        .setting = {.control = control, .target = control == GF_CONTROL_RATE ? -1 : 0}};
    gf_case problem = gf_case_defaults();
    problem.mesh = t.mesh;
    problem.permeability =
        (gf_tensor_field){test_number(t.rock.xx), test_number(t.rock.xy), test_number(t.rock.yy)};
    problem.wells = &well;
    problem.boundaries = &far;
    problem.well_count = problem.boundary_count = 1;
    problem.end = problem.step = 1;
    gf_sim *sim = test_start(&problem);
    const gf_report *report = gf_sim_report(sim);
    outcome found = {control == GF_CONTROL_RATE
                         ? report->wells->pressure * t.angle / log(0.5 * SIDE / bore)
                         : -report->wells->rate - 1,
                     false};
    for (size_t i = 0; i < report->warning_count; i++)
        found.warned |= strcmp(report->warnings[i].code, "well-in-thin-cell") == 0;
    gf_sim_destroy(sim);
    return found;
}

static void holds_three_percent(trial t)
{
    for (gf_control control = GF_CONTROL_RATE; control <= GF_CONTROL_PRESSURE; control++) {
        const outcome found = against_thiem(t, control);
        if (!(fabs(found.error) < 0.03) || found.warned)
            fail_msg("off by %.3g at (%g, %g) in %d cells, rock %g %g %g, control %d", found.error,
                     t.at.x, t.at.y, t.mesh->cells, t.rock.xx, t.rock.xy, t.rock.yy, control);
    }
}

static void holds_everywhere(const gf_mesh *mesh, gf_tensor rock)
{
    gf_location middle;
    gf_error error;
    assert_int_equal(gf_mesh_locate(mesh, &(gf_point){501, 502}, 1, &middle, &error), GF_OK);
    const int cell = middle.cells[0];
    gf_location_free(&middle);
    trial t = {mesh, rock, mesh->centroid[cell], "1", 2 * GF_PI};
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
    holds_three_percent((trial){mesh, rock, {0, 470}, "x > 1e-6", GF_PI});
    holds_three_percent((trial){mesh, rock, {470, 0}, "y > 1e-6", GF_PI});
    holds_three_percent((trial){mesh, rock, {0, 0}, "x > 1e-6 && y > 1e-6", atan2(1, -rock.xy)});
}

static void rectangles_hold_thiems_rate(void **state)
{
    (void)state;
    const int sizes[][2] = {{15, 15}, {100, 11}, {5, 50}};
    const double rocks[][2] = {{1, 0}, {10, 0}, {100, 0}, {100, 90}, {100, 30}};
    for (size_t n = 0; n < GF_COUNT(sizes); n++) {
        gf_mesh *mesh = make_grid(GF_GRID_CARTESIAN, sizes[n][0], sizes[n][1]);
        for (size_t r = 0; r < GF_COUNT(rocks); r++)
            holds_everywhere(mesh, make_rock(rocks[r][0], rocks[r][1]));
        gf_mesh_destroy(mesh);
    }
}

static void other_cells_hold_thiems_rate(void **state)
{
    (void)state;
    for (gf_grid_type type = GF_GRID_KERSHAW; type <= GF_GRID_TRIANGULAR; type++) {
        gf_mesh *mesh = make_grid(type, 30, 10);
        holds_everywhere(mesh, make_rock(1, 0));
        holds_everywhere(mesh, make_rock(100, 90));
        holds_everywhere(mesh, make_rock(10, 30));
        gf_mesh_destroy(mesh);
    }
}

static void a_thin_triangle_reports_a_pressure_and_warns_of_a_rate(void **state)
{
    (void)state;
    gf_mesh *mesh = make_grid(GF_GRID_TRIANGULAR, 50, 5);
    const trial t = {mesh, make_rock(100, 0), {513, 470}, "1", 2 * GF_PI};
    const outcome by_rate = against_thiem(t, GF_CONTROL_RATE);
    assert_true(fabs(by_rate.error) < 0.03 && !by_rate.warned);
    const outcome by_pressure = against_thiem(t, GF_CONTROL_PRESSURE);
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
    gf_mesh *mesh = make_grid(GF_GRID_CARTESIAN, 10, 10);
    for (size_t i = 0; i < GF_COUNT(places); i++) {
        const gf_well wells[] = {{.at = places[i].at, .radius = RADIUS, .setting.target = 1},
                                 {.at = places[i].at},
                                 {.at = {SIDE, SIDE}, .setting.target = -1}};
        gf_case problem = gf_case_defaults();
        problem.mesh = mesh;
        problem.permeability.xx = test_number(1);
        problem.wells = wells;
        problem.well_count = GF_COUNT(wells);
        problem.end = problem.step = 1;
        gf_sim *sim = test_start(&problem);
        const gf_well_report *reports = gf_sim_report(sim)->wells;
        const double drop = reports[0].pressure - reports[1].pressure;
        assert_true(fabs(RADIUS * exp(drop * places[i].angle) / places[i].r0 - 1) < 1e-10);
        gf_sim_destroy(sim);
    }
    gf_mesh_destroy(mesh);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rectangles_hold_thiems_rate),
        cmocka_unit_test(other_cells_hold_thiems_rate),
        cmocka_unit_test(a_thin_triangle_reports_a_pressure_and_warns_of_a_rate),
        cmocka_unit_test(squares_keep_the_formula),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
