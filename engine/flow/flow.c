#include "engine/flow/flow.h"

#include <stdlib.h>

gf_status gf_flow_allocate(gf_flow *flow, const gf_problem *problem, gf_error *error)
{
    const int cells = problem->volumes->cells, exchangers = problem->exchanges.count;
    *flow = (gf_flow){0};
    return GF_NEW(flow->flux, problem->volumes->faces) &&
                   GF_NEW(flow->link_rate, problem->link_count) && GF_NEW(flow->injection, cells) &&
                   GF_NEW(flow->production, cells) && GF_NEW(flow->pressure, cells) &&
                   GF_NEW(flow->velocity, cells) && GF_NEW(flow->exchange_rate, exchangers) &&
                   GF_NEW(flow->exchange_pressure, exchangers)
               ? GF_OK
               : gf_no_memory(error);
}

void gf_flow_free(gf_flow *flow)
{
    free(flow->flux);
    free(flow->link_rate);
    free(flow->injection);
    free(flow->production);
    free(flow->pressure);
    free(flow->velocity);
    free(flow->exchange_rate);
    free(flow->exchange_pressure);
}

/* The mean Darcy flux of a cell is the sum of F (x_face - centroid) over its volume. */
void gf_flow_renew(gf_flow *flow, const gf_problem *problem)
{
    const gf_volumes *volumes = problem->volumes;
#pragma omp parallel for num_threads(problem->threads)
    for (int cell = 0; cell < volumes->cells; cell++) {
        gf_point sum = {0, 0};
        for (int j = volumes->cell_start[cell]; j < volumes->cell_start[cell + 1]; j++) {
            const gf_point arm =
                gf_minus(volumes->middle[volumes->side_face[j]], volumes->centroid[cell]);
            sum = gf_plus(sum, gf_times(gf_outflow(volumes, j, flow->flux), arm));
        }
        flow->velocity[cell] = gf_times(1 / (volumes->size[cell] * volumes->thickness), sum);
    }
    for (int i = 0; i < volumes->boundary_faces; i++)
        flow->link_rate[i] = -flow->flux[volumes->boundary_face[i]];
    flow->version++;
}

double gf_flow_entering(const gf_flow *flow, const gf_problem *problem)
{
    double rate = 0;
    for (int turn = 0; turn < problem->link_count; turn++)
        rate += gf_max(flow->link_rate[gf_link_in_turn(problem, turn)], 0);
    return rate;
}
