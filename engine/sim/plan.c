/* What a run will take. */
#include "engine/model/boundaries.h"
#include "engine/model/tally.h"
#include "engine/sim/review.h"

#include <stdlib.h>

/* Measured on quadrilaterals; a factor of n edges holds about n log n entries. */
#define BASE_BYTES 20e6
#define BYTES_PER_CORNER 200.0
#define FACTOR_BYTES_PER_EDGE_AND_LEVEL 14.0

/* What drives the flow, followed from period to period. */
typedef struct forecast {
    gf_drive *drives; /* [parts] */
    gf_tally *parts;  /* [parts] */
    gf_tally whole;
    size_t *first_link; /* [well_count + 1] */
} forecast;

static void count(forecast *plan, int part, const gf_well_setting *setting, double share, int sign)
{
    gf_tally_count(&plan->parts[part], setting, share, sign);
    gf_tally_count(&plan->whole, setting, share, sign);
}

static void count_well(const gf_sim *sim, forecast *plan, size_t well,
                       const gf_well_setting *setting, int sign)
{
    for (size_t i = plan->first_link[well]; i < plan->first_link[well + 1]; i++)
        count(plan, sim->problem.mesh->part[sim->links[i].cell], setting, sim->links[i].share,
              sign);
}

static void count_start(const gf_sim *sim, forecast *plan)
{
    const gf_problem *problem = &sim->problem;
    const gf_mesh *mesh = problem->mesh;
    for (int i = 0; i < mesh->boundary_edges; i++) {
        const gf_well_setting given = {
            .control = gf_boundary_has_pressure(problem, i) ? GF_CONTROL_PRESSURE : GF_CONTROL_RATE,
            .target = problem->boundary_value[i]};
        count(plan, mesh->part[mesh->edge[mesh->boundary_edge[i]].cell[0]], &given, 1, 1);
    }
    for (size_t w = 0; w < sim->input.well_count; w++) {
        plan->first_link[w + 1] = plan->first_link[w] + (size_t)problem->well_location[w].count;
        count_well(sim, plan, w, gf_well_setting_at(&sim->input.wells[w], 0), 1);
    }
}

/* Returns whether the changes that begin `period` leave some closed part out of balance. */
static bool count_changes(const gf_sim *sim, forecast *plan, int period)
{
    const gf_change *first = sim->timeline.changes + sim->timeline.first_change[period];
    const gf_change *end = sim->timeline.changes + sim->timeline.first_change[period + 1];
    for (const gf_change *change = first; change < end; change++) {
        count_well(sim, plan, change->well, change->before, -1);
        count_well(sim, plan, change->well, change->after, 1);
    }
    for (const gf_change *change = first; change < end; change++)
        for (size_t i = plan->first_link[change->well]; i < plan->first_link[change->well + 1]; i++)
            if (gf_tally_unbalanced(&plan->parts[sim->problem.mesh->part[sim->links[i].cell]]))
                return true;
    return false;
}

static gf_status follow_periods(gf_sim *sim, forecast *plan, gf_error *error)
{
    const gf_timeline *timeline = &sim->timeline;
    gf_status status = gf_drives_find(&sim->problem, sim->links, 0, plan->drives, error);
    gf_review_parts(sim, plan->drives);
    count_start(sim, plan);
    double volume = 0, largest = 0;
    for (int period = 0; status == GF_OK && period < timeline->periods; period++) {
        const double start = timeline->start[period], length = timeline->start[period + 1] - start;
        if (count_changes(sim, plan, period))
            status = gf_drives_find(&sim->problem, sim->links, start, plan->drives, error);
        const double rate = gf_sum_total(plan->whole.in);
        volume += rate * length;
        largest = gf_max(largest, rate * gf_min(length, timeline->step));
    }
    sim->report.pore_volumes_planned = volume / sim->ledger.totals.pore_volume;
    gf_review_step(sim, largest);
    return status;
}

static gf_status plan_injection(gf_sim *sim, gf_error *error)
{
    const int parts = sim->problem.mesh->parts;
    forecast plan = {0};
    const gf_status status = GF_NEW(plan.drives, parts) && GF_NEW(plan.parts, parts) &&
                                     GF_NEW(plan.first_link, sim->input.well_count + 1)
                                 ? follow_periods(sim, &plan, error)
                                 : gf_no_memory(error);
    free(plan.drives);
    free(plan.parts);
    free(plan.first_link);
    return status;
}

gf_status gf_sim_plan(gf_sim *sim, gf_error *error)
{
    const gf_mesh *mesh = sim->problem.mesh;
    sim->report.memory_estimate = BASE_BYTES + BYTES_PER_CORNER * mesh->corners +
                                  sim->scheme->bytes_per_cell * mesh->cells +
                                  FACTOR_BYTES_PER_EDGE_AND_LEVEL * mesh->edges * log2(mesh->edges);
    sim->report.pore_volumes_planned = NAN;
    return sim->input.model == GF_MODEL_MISCIBLE ? plan_injection(sim, error) : GF_OK;
}
