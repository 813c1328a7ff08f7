/* A simulation's life, and the time loop. A step is:
 *
 *  1. the flow, from the concentration at its start;
 *  2. half a step of decay and reaction;
 *  3. the scheme's advection, wells and dispersion;
 *  4. the other half step. */
#include "engine/sim/sim.h"

#include "engine/base/threads.h"
#include "engine/model/mesh_source.h"
#include "engine/sim/circulation.h"
#include "engine/sim/review.h"
#include "engine/sim/well_log.h"
#include "engine/transport/exact_error.h"

#include <stdlib.h>

static gf_status allocate_state(gf_sim *sim, gf_error *error)
{
    const gf_mesh *mesh = sim->problem.mesh;
    const gf_scenario *input = &sim->input;
    if (!GF_NEW(sim->links, gf_link_count(&sim->problem)) ||
        !GF_NEW(sim->concentration, mesh->cells) || !GF_NEW(sim->drawn, mesh->cells) ||
        !GF_NEW(sim->flow_basis, mesh->cells) || !GF_NEW(sim->exported, mesh->boundary_edges) ||
        !GF_NEW(sim->well_log, input->well_count) ||
        !GF_NEW(sim->well_reports, input->well_count) ||
        !GF_NEW(sim->boundary_reports, input->boundary_count) ||
        !GF_NEW(sim->probe_reports, input->probe_count))
        return gf_no_memory(error);
    memcpy(sim->concentration, sim->problem.initial, (size_t)mesh->cells * sizeof(double));
    return gf_flow_allocate(&sim->flow, &sim->problem, error);
}

static gf_status find_inflow(gf_sim *sim, gf_interval interval, gf_error *error)
{
    return gf_inflow_update(&sim->inflow, (gf_range){interval.from, interval.to}, sim->flow.inflow,
                            error);
}

static gf_status lay_out(gf_sim *sim, const gf_scenario *given, gf_error *error)
{
    const gf_scenario *input = &sim->input;
    gf_findings found = {.errors = error, .capacity = 1};
    gf_sim_check(given, &sim->input, &found);
    if (found.count > 0 || gf_mesh_from_scenario(&sim->input, &sim->own_mesh, error) != GF_OK)
        return error->status;
    sim->scheme = gf_scheme_find(input->scheme.method);
    sim->warnings = input->mesh->warnings;
    gf_status status = gf_timeline_build(&sim->timeline, input, error);
    if (status == GF_OK)
        status = gf_problem_build(&sim->problem, input, &sim->warnings, error);
    if (status == GF_OK)
        status = gf_threads_start(sim->problem.threads, error);
    if (status == GF_OK)
        status = allocate_state(sim, error);
    if (status == GF_OK)
        status = gf_scenario_results(input, &sim->results, error);
    if (status == GF_OK)
        status = gf_links_build(&sim->problem, sim->links, &sim->warnings, error);
    if (status == GF_OK)
        status = gf_ledger_open(&sim->ledger, &sim->problem, sim->links, error);
    if (status == GF_OK)
        status = gf_inflow_create(&sim->inflow, &sim->problem, &sim->warnings, error);
    if (status == GF_OK)
        status = find_inflow(sim, gf_timeline_interval(&sim->timeline, 0), error);
    if (status == GF_OK && input->source)
        status = gf_reaction_create(&sim->problem, &sim->warnings, &sim->reaction, error);
    return status;
}

gf_status gf_sim_open(const gf_scenario *scenario, gf_sim **sim, gf_error *error)
{
    const double started = gf_clock();
    gf_sim *self;
    *sim = NULL;
    if (!GF_NEW(self, 1))
        return gf_no_memory(error);
    gf_status status = lay_out(self, scenario, error);
    if (status == GF_OK) {
        self->report = (gf_report){.method = self->scheme->name,
                                   .steps = self->timeline.first_step[self->timeline.periods],
                                   .breakthrough_time = NAN,
                                   .l1_error = NAN,
                                   .l2_error = NAN};
        gf_review_case(self);
        status = gf_sim_plan(self, error);
    }
    if (status != GF_OK) {
        gf_sim_destroy(self);
        return status;
    }
    gf_sim_update_report(self);
    self->report.seconds.setup = gf_clock() - started;
    *sim = self;
    return GF_OK;
}

void gf_sim_destroy(gf_sim *sim)
{
    if (!sim)
        return;
    if (sim->scheme_state)
        sim->scheme->destroy(sim->scheme_state);
    gf_dispersion_destroy(sim->dispersion);
    gf_reaction_destroy(sim->reaction);
    gf_given_flow_destroy(sim->given_flow);
    gf_darcy_destroy(sim->darcy);
    gf_hmm_destroy(sim->hmm);
    gf_smear_free(&sim->smear);
    gf_inflow_free(&sim->inflow);
    gf_flow_free(&sim->flow);
    gf_ledger_free(&sim->ledger);
    gf_timeline_free(&sim->timeline);
    gf_problem_free(&sim->problem);
    gf_results_destroy(sim->results);
    gf_mesh_destroy(sim->own_mesh);
    gf_scenario_free(&sim->input);
    free(sim->links);
    free(sim->concentration);
    free(sim->flow_basis);
    free(sim->drawn);
    free(sim->exported);
    free(sim->well_log);
    free(sim->well_reports);
    free(sim->boundary_reports);
    free(sim->probe_reports);
    free(sim);
}

gf_status gf_sim_find_flow(gf_sim *sim, int index, const double *concentration, gf_error *error)
{
    const double started = gf_clock();
    const gf_interval interval = gf_timeline_interval(&sim->timeline, index);
    sim->flow.period = interval.period;
    if (gf_case_coupled(&sim->input) && concentration != sim->flow_basis)
        memcpy(sim->flow_basis, concentration, (size_t)sim->problem.mesh->cells * sizeof(double));
    gf_status status =
        sim->darcy
            ? gf_darcy_update(sim->darcy, interval.from, concentration, &sim->flow, error)
            : gf_given_flow_update(sim->given_flow, interval.from, interval.dt, &sim->flow, error);
    if (status == GF_OK)
        status = find_inflow(sim, interval, error);
    sim->report.seconds.flow += gf_clock() - started;
    return status;
}

static gf_status create_solvers(gf_sim *sim, gf_error *error)
{
    const gf_problem *problem = &sim->problem;
    const bool miscible = sim->input.model == GF_MODEL_MISCIBLE;
    const gf_circulation circulation =
        sim->scheme->cancels_eddies ? GF_CIRCULATION_CANCEL : GF_CIRCULATION_MEASURE;
    gf_status status = GF_OK;
    if (miscible || gf_case_disperses(&sim->input))
        status = gf_hmm_create(problem->mesh, problem->threads, &sim->hmm, error);
    if (status == GF_OK)
        status = miscible ? gf_darcy_create(problem, sim->links, sim->hmm, circulation, &sim->darcy,
                                            error)
                          : gf_given_flow_create(problem, &sim->warnings, &sim->given_flow, error);
    if (status == GF_OK)
        status = gf_dispersion_create(problem, &sim->flow, sim->hmm, &sim->dispersion, error);
    if (status == GF_OK)
        status = gf_smear_create(&sim->smear, problem, error);
    return status == GF_OK ? sim->scheme->create(problem, &sim->scheme_state, error) : status;
}

gf_status gf_sim_start(gf_sim *sim, gf_error *error)
{
    if (sim->started)
        return GF_OK;
    if (gf_threads_start(sim->problem.threads, error) != GF_OK)
        return error->status;
    const double started = gf_clock();
    gf_status status = create_solvers(sim, error);
    sim->report.seconds.setup += gf_clock() - started;
    if (status == GF_OK)
        status = gf_sim_find_flow(sim, 0, sim->concentration, error);
    if (status != GF_OK)
        return status;
    sim->started = true;
    gf_review_flow(sim, gf_timeline_interval(&sim->timeline, 0).dt);
    gf_sim_update_report(sim);
    return GF_OK;
}

static void decay(gf_sim *sim, double dt)
{
    if (sim->input.decay == 0)
        return;
    const double kept = exp(-sim->input.decay * dt), lost = -expm1(-sim->input.decay * dt);
    gf_sum mass = {0, 0};
    for (int cell = 0; cell < sim->problem.mesh->cells; cell++) {
        gf_sum_add(&mass, sim->problem.capacity[cell] * sim->concentration[cell]);
        sim->concentration[cell] *= kept;
    }
    gf_sum_add(&sim->ledger.totals.decayed, lost * gf_sum_total(mass));
}

static gf_status react(gf_sim *sim, double time, double dt, gf_error *error)
{
    double added = 0;
    const gf_status status = sim->reaction ? gf_reaction_advance(sim->reaction, sim->concentration,
                                                                 time, dt, &added, error)
                                           : GF_OK;
    gf_sum_add(&sim->ledger.totals.reacted, added);
    return status;
}

/* A source, or a velocity that may have divergence, rightly takes c past what has entered. */
static gf_range allowed_range(const gf_sim *sim)
{
    const bool bounded = !sim->input.source && !sim->input.velocity.x;
    return bounded ? sim->ledger.totals.inputs : (gf_range){-INFINITY, INFINITY};
}

static gf_status transport(gf_sim *sim, gf_interval interval, gf_error *error)
{
    const double started = gf_clock(), dispersing = gf_dispersion_seconds(sim->dispersion);
    gf_step step = {.problem = &sim->problem,
                    .flow = &sim->flow,
                    .time = interval.from,
                    .dt = interval.dt,
                    .dispersion = sim->dispersion,
                    .idle_hmm = gf_case_coupled(&sim->input) ? sim->hmm : NULL,
                    .warnings = &sim->warnings,
                    .concentration = sim->concentration,
                    .drawn = sim->drawn,
                    .exported = sim->exported};
    memset(sim->exported, 0, (size_t)sim->problem.mesh->boundary_edges * sizeof *sim->exported);
    gf_ledger_admit(&sim->ledger, &step);
    gf_dispersion_prepare(sim->dispersion, interval.dt, allowed_range(sim));
    gf_smear_begin(&sim->smear, &step);
    const gf_status status = sim->scheme->advance(sim->scheme_state, &step, error);
    if (status == GF_OK) {
        gf_ledger_book(&sim->ledger, &step);
        gf_well_log_step(sim, &step, interval.to);
        gf_smear_end(&sim->smear, &step);
    }
    const double dispersed = gf_dispersion_seconds(sim->dispersion) - dispersing;
    sim->report.seconds.dispersion += dispersed;
    sim->report.seconds.advection += gf_clock() - started - dispersed;
    return status;
}

static gf_status advance(gf_sim *sim, gf_interval interval, gf_error *error)
{
    const double half = interval.dt / 2;
    decay(sim, half);
    gf_status status = react(sim, interval.from, half, error);
    if (status == GF_OK)
        status = transport(sim, interval, error);
    if (status == GF_OK)
        status = react(sim, interval.from + half, half, error);
    decay(sim, half);
    return status;
}

gf_status gf_sim_step(gf_sim *sim, gf_error *error)
{
    gf_report *report = &sim->report;
    if (!sim->started || gf_sim_finished(sim))
        return gf_fail(error, GF_BAD_INPUT, "the simulation has %s",
                       sim->started ? "finished" : "not been started");
    if (gf_threads_start(sim->problem.threads, error) != GF_OK)
        return error->status;
    gf_note_work();
    const gf_interval interval = gf_timeline_interval(&sim->timeline, report->step);
    gf_status status =
        report->step > 0 ? gf_sim_find_flow(sim, report->step, sim->concentration, error) : GF_OK;
    if (status == GF_OK)
        status = advance(sim, interval, error);
    if (status != GF_OK)
        return status;
    if (interval.period > 0 && report->step == sim->timeline.first_step[interval.period])
        gf_review_flow(sim, interval.dt); /* gf_sim_start() reviews the first period's */
    gf_review_circulation(sim);
    report->step++;
    report->time = interval.to;
    if (gf_sim_finished(sim))
        gf_smear_review(&sim->smear, &sim->problem, &sim->flow, &sim->warnings);
    if (gf_sim_finished(sim) && sim->input.exact)
        status = gf_exact_errors(&sim->problem, sim->concentration, report->time, &report->l1_error,
                                 &report->l2_error, &sim->warnings, error);
    gf_sim_update_report(sim);
    if (!isfinite(report->mass))
        return gf_fail(error, GF_NUMERICAL,
                       "the concentration stopped being finite in step %d, at time %g",
                       report->step, report->time);
    return status;
}

bool gf_sim_finished(const gf_sim *sim)
{
    return sim->report.step == sim->report.steps;
}
