/* What a simulation shows of itself. */
#include "engine/sim/sim.h"

static gf_scheme_report scheme_report(const gf_sim *sim)
{
    gf_scheme_report report = {.switch_time = NAN, .volume_error = NAN};
    if (sim->started && sim->scheme->report)
        sim->scheme->report(sim->scheme_state, &report);
    return report;
}

static void report_wells(gf_sim *sim)
{
    const gf_link *link = sim->links;
    const double from =
        sim->timeline.start[sim->flow.period]; /* of the settings that the flow has */
    for (size_t w = 0; w < sim->input.well_count; w++) {
        const gf_location *location = &sim->problem.well_location[w];
        const double rate = sim->flow.well_rate[w];
        double held = 0;
        for (int i = 0; i < location->count; i++, link++)
            held += link->share * sim->concentration[link->cell];
        if (rate > 0)
            held = gf_well_setting_at(&sim->input.wells[w], from)->concentration;
        sim->well_reports[w] = (gf_well_report){
            .rate = rate,
            .pressure = sim->flow.well_pressure[w],
            .concentration = sim->well_log[w].flowed ? sim->well_log[w].concentration : held,
            .mass = gf_account_total(sim->ledger.accounts[w]),
            .cells = location->cells,
            .cell_count = (size_t)location->count};
    }
}

static void report_probes(gf_sim *sim)
{
    for (size_t p = 0; p < sim->input.probe_count; p++) {
        const gf_location *location = &sim->problem.probe_location[p];
        gf_probe_report probe = {.pressure = sim->darcy ? 0 : NAN};
        for (int i = 0; i < location->count; i++) {
            probe.concentration += location->shares[i] * sim->concentration[location->cells[i]];
            probe.pressure += location->shares[i] * sim->flow.pressure[location->cells[i]];
        }
        sim->probe_reports[p] = probe;
    }
}

void gf_sim_update_report(gf_sim *sim)
{
    gf_report *report = &sim->report;
    gf_ledger_assess(&sim->ledger, sim->concentration, report);
    report_wells(sim);
    report_probes(sim);
    const gf_account *accounts = sim->ledger.accounts + sim->input.well_count;
    for (size_t b = 0; b < sim->input.boundary_count; b++)
        sim->boundary_reports[b] = gf_account_total(accounts[b]);
    for (size_t i = 0; i < sim->warnings.count; i++)
        sim->warning_reports[i] =
            (gf_warning){sim->warnings.items[i].code, sim->warnings.items[i].message};
    const gf_scheme_report own = scheme_report(sim);
    report->switch_time = own.switch_time;
    report->volume_error = own.volume_error;
    report->other_boundary = gf_account_total(accounts[sim->input.boundary_count]);
    report->wells = sim->well_reports;
    report->boundaries = sim->boundary_reports;
    report->probes = sim->probe_reports;
    report->warnings = sim->warning_reports;
    report->warning_count = sim->warnings.count;
}

const gf_report *gf_sim_report(const gf_sim *sim)
{
    return &sim->report;
}

const gf_mesh *gf_sim_mesh(const gf_sim *sim)
{
    return sim->problem.mesh;
}

/* One member of each item of an array. */
typedef struct column {
    const void *items;
    size_t size, offset;
} column;

static column find_column(const gf_sim *sim, gf_quantity quantity)
{
    const gf_problem *problem = &sim->problem;
    const gf_point *velocity = sim->started ? sim->flow.velocity : NULL;
    const column columns[] = {
        [GF_CONCENTRATION] = {sim->concentration, sizeof(double), 0},
        [GF_PRESSURE] = {sim->darcy ? sim->flow.pressure : NULL, sizeof(double), 0},
        [GF_VELOCITY_X] = {velocity, sizeof(gf_point), offsetof(gf_point, x)},
        [GF_VELOCITY_Y] = {velocity, sizeof(gf_point), offsetof(gf_point, y)},
        [GF_ALPHA] = {scheme_report(sim).alpha, sizeof(double), 0},
        [GF_POROSITY] = {problem->porosity, sizeof(double), 0},
        [GF_PERMEABILITY_XX] = {problem->permeability, sizeof(gf_tensor), offsetof(gf_tensor, xx)},
        [GF_PERMEABILITY_XY] = {problem->permeability, sizeof(gf_tensor), offsetof(gf_tensor, xy)},
        [GF_PERMEABILITY_YY] = {problem->permeability, sizeof(gf_tensor), offsetof(gf_tensor, yy)},
        [GF_RETARDATION] = {problem->retardation, sizeof(double), 0},
    };
    return (size_t)quantity < GF_COUNT(columns) ? columns[quantity] : (column){0};
}

bool gf_sim_values(const gf_sim *sim, gf_quantity quantity, double *values)
{
    const column found = find_column(sim, quantity);
    if (!found.items)
        return false;
    const unsigned char *item = (const unsigned char *)found.items + found.offset;
    for (size_t cell = 0; values && cell < (size_t)sim->problem.mesh->cells; cell++)
        memcpy(&values[cell], item + cell * found.size, sizeof *values);
    return true;
}
