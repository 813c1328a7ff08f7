/* A program that knows only the installed library: solute enters a column at a steady rate. */
#include <gemflow.h>

#include <stdio.h>

int main(void)
{
    gf_scenario *column = gf_scenario_create();
    gf_set_integer(column, "/mesh/nx", 40);
    gf_set_integer(column, "/mesh/ny", 2);
    gf_set_array(column, "/mesh/size", (double[]){10, 1}, 2);
    gf_set_number(column, "/rock/porosity", 0.25);
    gf_set_text(column, "/rock/permeability", "1 + x/10");
    gf_set_text(column, "/boundaries/0/where", "left");
    gf_set_number(column, "/boundaries/0/flux", 0.5);
    gf_set_number(column, "/boundaries/0/concentration", 1);
    gf_set_text(column, "/boundaries/1/where", "right");
    gf_set_number(column, "/boundaries/1/pressure", 0);
    gf_set_number(column, "/time/end", 2);
    gf_set_number(column, "/time/step", 0.25);

    gf_error error;
    gf_sim *sim = NULL;
    gf_status status = gf_sim_open(column, &sim, &error);
    if (status == GF_OK)
        status = gf_sim_start(sim, &error);
    while (status == GF_OK && !gf_sim_finished(sim))
        status = gf_sim_step(sim, &error);

    if (status == GF_OK)
        printf("%.17g\n", gf_sim_number(sim, gf_sim_result(sim, "recovery")));
    else
        fprintf(stderr, "%s: %s\n", error.key, error.message);
    gf_sim_destroy(sim);
    gf_scenario_destroy(column);
    return status != GF_OK;
}
