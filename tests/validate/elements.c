/* Prints MFEM-ELLAM's row beside the paper's, as the quadrature and the step change. The paper
 * gives too few details to fix its digits, so only a failed run or a loss of mass is a miss. Then
 * it prints the order on two pulses, which must be 1.8 or more. */
#include "tests/support/paper_cases.h"

#include <stdio.h>
#include <stdlib.h>

static gf_scenario *standard_case(int points, double step)
{
    gf_scenario *made = gf_scenario_create();
    const double corner[] = {1000, 1000};
    gf_set_text(made, "/units", "field");
    gf_set_integer(made, "/mesh/nx", 16);
    gf_set_integer(made, "/mesh/ny", 16);
    gf_set_array(made, "/mesh/size", corner, 2);
    gf_set_number(made, "/rock/porosity", 0.1);
    gf_set_number(made, "/rock/permeability", 80);
    gf_set_number(made, "/fluid/mobility_ratio", 41);
    gf_set_number(made, "/dispersion/longitudinal", 5);
    gf_set_number(made, "/dispersion/transverse", 0.5);
    gf_set_array(made, "/wells/0/at", corner, 2);
    gf_set_number(made, "/wells/0/rate", 30);
    gf_set_array(made, "/wells/1/at", (double[]){0, 0}, 2);
    gf_set_number(made, "/wells/1/rate", -30);
    gf_set_number(made, "/time/end", 3600);
    gf_set_number(made, "/time/step", step);
    gf_set_text(made, "/scheme/method", "mfem-ellam");
    gf_set_integer(made, "/scheme/quadrature_points", points);
    return made;
}

static bool print_row(int points, double step)
{
    gf_scenario *scenario = standard_case(points, step);
    gf_sim *sim = NULL;
    gf_error error;
    gf_status status = gf_sim_open(scenario, &sim, &error);
    if (status == GF_OK)
        status = gf_sim_start(sim, &error);
    while (status == GF_OK && !gf_sim_finished(sim))
        status = gf_sim_step(sim, &error);
    const gf_report *ours = status == GF_OK ? gf_sim_report(sim) : NULL;
    if (ours)
        printf("| `mfem-ellam` | %d | %g | %.2f | %.2f | %.2f | %.0e |\n", points, step,
               100 * ours->recovery, 100 * ours->final_overshoot, 100 * ours->final_undershoot,
               ours->worst_mass_error);
    else
        printf("| %d points FAILED: %s |\n", points, error.message);
    const bool met = ours && ours->worst_mass_error < 1e-12;
    gf_sim_destroy(sim);
    gf_scenario_destroy(scenario);
    return met;
}

#define PULSE(x, y) "exp(-((x - (" x "))^2 + (y - (" y "))^2)/0.012)"
static const paper_solution pulses[] = {
    {"Translated", PULSE("0.35 + 0.5*t", "0.4 + 0.3*t"), PULSE("0.35", "0.4"),
     .velocity = {.stream_function = "0.5*y - 0.3*x"}},
    {"Rotated", PULSE("0.5 + 0.2*cos(t)", "0.5 + 0.2*sin(t)"), PULSE("0.7", "0.5"),
     .velocity = {.stream_function = "-((x - 0.5)^2 + (y - 0.5)^2)/2"}}};

static bool print_order(const paper_solution *pulse, gf_grid_type type)
{
    gf_error error;
    const double coarse = paper_solution_error(pulse, type, 32, "mfem-ellam", &error);
    const double fine = paper_solution_error(pulse, type, 64, "mfem-ellam", &error);
    printf("| %s | %s | %.2e | %.2e | %.2f |\n", pulse->name,
           type == GF_GRID_CARTESIAN ? "squares" : "triangles", coarse, fine, log2(coarse / fine));
    return log2(coarse / fine) >= 1.8;
}

int main(void)
{
    puts("\nMFEM-ELLAM on 16 x 16 squares, in %; the mass error is a fraction.\n\n"
         "| Scheme | Points a cell | Step | Recovery | Final overshoot | Final undershoot | Mass "
         "error |\n|---|--:|--:|--:|--:|--:|--:|\n"
         "| The paper's | | 36 | 57.39 | 14.17 | about 21 | |");
    bool met = true;
    const int points[] = {4, 16, 64, 144, 1024};
    for (size_t i = 0; i < GF_COUNT(points); i++)
        met &= print_row(points[i], 36);
    met &= print_row(144, 18);
    met &= print_row(144, 72);
    puts("\n| Pulse | Cells | L1 error, 32 x 32 | 64 x 64 | Order |\n|---|---|--:|--:|--:|");
    for (int i = 0; i < 4; i++)
        met &= print_order(&pulses[i / 2], i % 2 ? GF_GRID_TRIANGULAR : GF_GRID_CARTESIAN);
    return met ? EXIT_SUCCESS : EXIT_FAILURE;
}
