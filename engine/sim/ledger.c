#include "engine/sim/ledger.h"

#include "engine/model/boundaries.h"
#include "engine/model/timeline.h"

#include <stdlib.h>

/* Plain sums over this many cells lose nothing that matters, and are much faster. */
enum { RUN = 32 };

typedef struct stock {
    double mass, negative_mass, dissolved;
    gf_range range;
} stock;

static stock take_stock(const gf_problem *problem, const double *concentration)
{
    const int cells = problem->mesh->cells;
    gf_sum mass = {0, 0}, dissolved = {0, 0};
    stock found = {.range = GF_EMPTY_RANGE};
    for (int first = 0; first < cells; first += RUN) {
        double run_mass = 0, run_dissolved = 0;
        for (int cell = first; cell < first + RUN && cell < cells; cell++) {
            const double c = concentration[cell];
            run_mass += problem->capacity[cell] * c;
            run_dissolved += problem->porosity[cell] * problem->mesh->area[cell] * c;
            found.negative_mass -= problem->capacity[cell] * gf_min(c, 0);
            found.range = gf_range_with(found.range, c);
        }
        gf_sum_add(&mass, run_mass);
        gf_sum_add(&dissolved, run_dissolved);
    }
    found.mass = gf_sum_total(mass);
    found.dissolved = gf_sum_total(dissolved) * problem->input->thickness;
    return found;
}

gf_status gf_ledger_open(gf_ledger *ledger, const gf_problem *problem, const gf_link *links,
                         gf_error *error)
{
    const gf_scenario *input = problem->input;
    gf_sum pore_area = {0, 0};
    for (int cell = 0; cell < problem->mesh->cells; cell++)
        gf_sum_add(&pore_area, problem->porosity[cell] * problem->mesh->area[cell]);
    const stock initial = take_stock(problem, problem->initial);
    *ledger = (gf_ledger){.problem = problem,
                          .links = links,
                          .link_count = gf_link_count(problem),
                          .account_count = input->well_count + input->boundary_count + 1,
                          .totals = {.initial_mass = initial.mass,
                                     .pore_volume = gf_sum_total(pore_area) * input->thickness,
                                     .inputs = initial.range}};
    if (input->decay > 0)
        ledger->totals.inputs = gf_range_with(initial.range, 0);
    return GF_NEW(ledger->accounts, ledger->account_count) ? GF_OK : gf_no_memory(error);
}

void gf_ledger_free(gf_ledger *ledger)
{
    free(ledger->accounts);
}

static double injected_concentration(const gf_ledger *ledger, size_t link, double time)
{
    const gf_well_input *well = &ledger->problem->input->wells[ledger->links[link].well];
    return gf_well_setting_at(well, time)->concentration;
}

static void admit(gf_totals *totals, double concentration, double volume)
{
    totals->inputs = gf_range_with(totals->inputs, concentration);
    gf_sum_add(&totals->injected_volume, volume);
}

void gf_ledger_admit(gf_ledger *ledger, const gf_step *step)
{
    const gf_mesh *mesh = ledger->problem->mesh;
    const gf_flow *flow = step->flow;
    for (size_t i = 0; i < ledger->link_count; i++)
        if (flow->link_rate[i] > 0)
            admit(&ledger->totals, injected_concentration(ledger, i, step->time),
                  flow->link_rate[i] * step->dt);
    for (int i = 0; i < mesh->boundary_edges; i++) {
        const double inward = gf_max(-flow->flux[mesh->boundary_edge[i]], 0);
        if (inward > 0 || gf_boundary_is_fixed(ledger->problem, i))
            admit(&ledger->totals, flow->inflow[i], inward * step->dt);
    }
}

/* Returns the size of what entered. */
static double post(gf_account *account, bool inward, double mass_in)
{
    gf_sum_add(inward ? &account->in : &account->out, inward ? mass_in : -mass_in);
    return inward ? fabs(mass_in) : 0;
}

void gf_ledger_book(gf_ledger *ledger, const gf_step *step)
{
    const gf_problem *problem = ledger->problem;
    double entered = 0;
    for (size_t i = 0; i < ledger->link_count; i++) {
        const double rate = step->flow->link_rate[i];
        if (rate == 0)
            continue;
        const double concentration = rate > 0 ? injected_concentration(ledger, i, step->time)
                                              : step->drawn[ledger->links[i].cell];
        entered += post(&ledger->accounts[ledger->links[i].well], rate > 0,
                        rate * step->dt * concentration);
    }
    for (int i = 0; i < problem->mesh->boundary_edges; i++) {
        const double mass_in = -step->exported[i] - gf_dispersion_exported(step->dispersion, i);
        const int entry = problem->boundary_of[i];
        const size_t account =
            entry < 0 ? ledger->account_count - 1 : problem->input->well_count + (size_t)entry;
        entered += post(&ledger->accounts[account], mass_in > 0, mass_in);
    }
    ledger->totals.mass_scale = gf_max(ledger->totals.mass_scale, entered);
}

static double expected_mass(const gf_ledger *ledger)
{
    gf_sum sum = {ledger->totals.initial_mass, 0};
    for (size_t i = 0; i < ledger->account_count; i++) {
        const gf_account *account = &ledger->accounts[i];
        gf_sum_add(&sum, account->in.value);
        gf_sum_add(&sum, -account->out.value);
        gf_sum_add(&sum, account->in.carry - account->out.carry);
    }
    gf_sum_add(&sum, gf_sum_total(ledger->totals.reacted));
    gf_sum_add(&sum, -gf_sum_total(ledger->totals.decayed));
    return gf_sum_total(sum);
}

void gf_ledger_assess(gf_ledger *ledger, const double *concentration, gf_report *report)
{
    gf_totals *totals = &ledger->totals;
    const stock now = take_stock(ledger->problem, concentration);
    const double expected = expected_mass(ledger);
    /* The paper divides by the expected mass. Its largest so far is the same while mass grows, and
     * still means something once a slug has left, or where signs cancel. */
    totals->mass_scale = gf_max(totals->mass_scale, gf_max(fabs(expected), now.negative_mass));
    const double scale = totals->mass_scale > 0 ? totals->mass_scale : fabs(now.mass);
    const double size = gf_range_size(totals->inputs) > 0 ? gf_range_size(totals->inputs) : 1;

    report->pore_volume = totals->pore_volume;
    report->pore_volumes_injected = gf_sum_total(totals->injected_volume) / totals->pore_volume;
    report->initial_mass = totals->initial_mass;
    report->mass = now.mass;
    report->decayed = gf_sum_total(totals->decayed);
    report->reacted = gf_sum_total(totals->reacted);
    report->recovery = now.dissolved / totals->pore_volume;
    report->mass_error = scale > 0 ? fabs(now.mass - expected) / scale : 0;
    report->c_min = now.range.low;
    report->c_max = now.range.high;
    report->final_overshoot = gf_max(now.range.high - totals->inputs.high, 0) / size;
    report->final_undershoot = gf_max(totals->inputs.low - now.range.low, 0) / size;
    report->worst_mass_error = gf_max(report->worst_mass_error, report->mass_error);
    report->overshoot = gf_max(report->overshoot, report->final_overshoot);
    report->undershoot = gf_max(report->undershoot, report->final_undershoot);
}
