#include "tests/support/thiem.h"

#include <stdio.h>
#include <string.h>

gf_mesh *thiem_grid(gf_grid_type type, int nx, int ny)
{
    gf_mesh *mesh;
    gf_error error;
    const gf_grid grid = {.type = type, .nx = nx, .ny = ny, .size = {THIEM_SIDE, THIEM_SIDE}};
    assert_int_equal(gf_mesh_generate(&grid, &mesh, &error), GF_OK);
    return mesh;
}

gf_tensor thiem_rock(double anisotropy, double degrees)
{
    const double a = sqrt(anisotropy), c = cos(degrees * GF_PI / 180),
                 s = sin(degrees * GF_PI / 180);
    return (gf_tensor){a * c * c + s * s / a, (a - 1 / a) * c * s, a * s * s + c * c / a};
}

thiem_outcome thiem_compare(thiem_trial t, gf_control control)
{
    const double bore = 0.5 * THIEM_RADIUS * sqrt(t.rock.xx + t.rock.yy + 2);
    char pressure[400];
    snprintf(pressure, sizeof pressure,
             "ln(sqrt(%.17g*(x-%.17g)^2 - 2*(%.17g)*(x-%.17g)*(y-%.17g) + %.17g*(y-%.17g)^2)/%.17g)"
             "/%.17g",
             t.rock.yy, t.at.x, t.rock.xy, t.at.x, t.at.y, t.rock.xx, t.at.y, bore, t.angle);
    const gf_boundary far = {.where = t.open, .pressure = test_formula(pressure)};
    const gf_well well = {
        .at = t.at,
        .radius = THIEM_RADIUS,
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
    thiem_outcome found = {control == GF_CONTROL_RATE
                               ? report->wells->pressure * t.angle / log(0.5 * THIEM_SIDE / bore)
                               : -report->wells->rate - 1,
                           false};
    for (size_t i = 0; i < report->warning_count; i++)
        found.warned |= strcmp(report->warnings[i].code, "well-in-thin-cell") == 0;
    gf_sim_destroy(sim);
    return found;
}
