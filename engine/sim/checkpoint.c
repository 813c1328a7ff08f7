/* A checkpoint is a header and then the state, in the machine's own byte order. It holds the
 * concentration that gave the last flow, not the flow: restoring solves for that again. */
#include "engine/sim/sim.h"

#include <stdlib.h>
#include <zlib.h>

/* Each format adds to the end of the one before. What an older one lacks starts anew. */
enum { CHECKPOINT_FORMAT = 2 };

typedef struct header {
    char magic[8];
    uint32_t format;
    uint32_t fingerprint; /* of the case */
    uint64_t checksum;    /* of the state */
} header;

static void archive_state(gf_sim *sim, uint32_t format, gf_archive *archive)
{
    gf_report *report = &sim->report;
    double *const numbers[] = {&report->time,       &report->worst_mass_error,  &report->overshoot,
                               &report->undershoot, &report->breakthrough_time, &report->l1_error,
                               &report->l2_error};
    GF_ARCHIVE(archive, &report->step, 1);
    for (size_t i = 0; i < GF_COUNT(numbers); i++)
        GF_ARCHIVE(archive, numbers[i], 1);
    GF_ARCHIVE(archive, &sim->ledger.totals, 1);
    GF_ARCHIVE(archive, sim->ledger.accounts, sim->ledger.account_count);
    GF_ARCHIVE(archive, &sim->warnings, 1);
    GF_ARCHIVE(archive, sim->concentration, sim->problem.mesh->cells);
    if (gf_case_coupled(&sim->input))
        GF_ARCHIVE(archive, sim->flow_basis, sim->problem.mesh->cells);
    if (sim->scheme->archive)
        sim->scheme->archive(sim->scheme_state, archive);
    if (format < 2)
        return;
    GF_ARCHIVE(archive, sim->well_log, sim->input.well_count);
    GF_ARCHIVE(archive, &sim->smear.totals, 1);
}

static uLong mix(uLong sum, const void *data, size_t size)
{
    return data ? crc32_z(sum, data, size) : sum;
}

/* An input that is left at zero adds nothing, so a new one leaves older checkpoints valid. `place`
 * tells it from its neighbours. */
static uLong mix_number(uLong sum, int place, double value)
{
    const double pair[] = {place, value};
    return value != 0 ? mix(sum, pair, sizeof pair) : sum;
}

static uLong mix_text(uLong sum, int place, const char *text)
{
    return text ? mix(mix_number(sum, place, 1), text, strlen(text)) : sum;
}

/* The units bear on the flow only through the pressures that are given. */
static uLong mix_control(uLong sum, gf_units units, bool pressure)
{
    return mix_number(sum, 0, pressure ? 1.0 + units : 0);
}

static uLong mix_well(uLong sum, gf_units units, const gf_well_input *well)
{
    const double values[] = {well->at.x, well->at.y, well->setting.target,
                             well->setting.concentration};
    sum = mix(sum, values, sizeof values);
    sum = mix_control(sum, units, well->setting.control == GF_CONTROL_PRESSURE);
    sum = mix_number(sum, 1, well->radius);
    for (size_t i = 0; i < well->schedule_count; i++) {
        const gf_well_setting *setting = &well->schedule[i];
        const double later[] = {setting->from, setting->target, setting->concentration};
        sum = mix(sum, later, sizeof later);
        sum = mix_control(sum, units, setting->control == GF_CONTROL_PRESSURE);
    }
    return sum;
}

static uLong mix_boundaries(uLong sum, const gf_problem *problem)
{
    const gf_scenario *input = problem->input;
    const size_t edges = input->boundary_count ? (size_t)problem->mesh->boundary_edges : 0;
    sum = mix(sum, problem->boundary_of, edges * sizeof *problem->boundary_of);
    sum = mix(sum, problem->boundary_value, edges * sizeof *problem->boundary_value);
    for (size_t b = 0; b < input->boundary_count; b++) {
        const gf_boundary_input *boundary = &input->boundaries[b];
        const gf_field *c = &boundary->concentration;
        sum = mix(sum, &boundary->fixed, sizeof boundary->fixed);
        sum = mix_control(sum, input->units, boundary->pressure.kind != GF_FIELD_UNSET);
        sum = mix_number(sum, 1, c->kind == GF_FIELD_NUMBER ? c->number : 0);
        sum = mix_text(sum, 2, c->kind == GF_FIELD_FORMULA ? c->formula : NULL);
    }
    return sum;
}

/* Of the inputs that bear on the state. The mesh counts by its cells' volumes. */
static uint32_t fingerprint(const gf_sim *sim)
{
    const gf_scenario *input = &sim->input;
    const gf_problem *problem = &sim->problem;
    const size_t cells = (size_t)problem->mesh->cells;
    const double numbers[] = {input->end,          input->step,       input->viscosity,
                              input->decay,        input->molecular,  input->mobility_ratio,
                              input->longitudinal, input->transverse, input->scheme.order};
    uLong sum = mix(0, sim->scheme->name, strlen(sim->scheme->name));
    sum = mix(sum, numbers, sizeof numbers);
    sum = mix(sum, problem->capacity, cells * sizeof *problem->capacity);
    sum = mix(sum, problem->initial, cells * sizeof *problem->initial);
    sum = mix(sum, problem->permeability, cells * sizeof *problem->permeability);
    sum = mix(sum, problem->diffusion, cells * sizeof *problem->diffusion);
    for (size_t w = 0; w < input->well_count; w++)
        sum = mix_well(sum, input->units, &input->wells[w]);
    sum = mix_boundaries(sum, problem);
    sum = mix_number(sum, 0, input->scheme.points_per_edge);
    sum = mix_number(sum, 1, input->scheme.adjust_volumes);
    const char *const formulas[] = {input->velocity.stream_function, input->velocity.x,
                                    input->velocity.y, input->source, input->exact};
    for (int i = 0; i < (int)GF_COUNT(formulas); i++)
        sum = mix_text(sum, 2 + i, formulas[i]);
    return (uint32_t)sum;
}

static header make_header(const gf_sim *sim, uint32_t format, const unsigned char *state,
                          size_t size)
{
    return (header){"gemflow", format, fingerprint(sim), mix(0, state, size)};
}

static size_t state_size(gf_sim *sim, uint32_t format)
{
    gf_archive measure = {0};
    archive_state(sim, format, &measure);
    return measure.size;
}

gf_status gf_sim_save(gf_sim *sim, void **data, size_t *size, gf_error *error)
{
    if (!sim->started)
        return gf_fail(error, GF_BAD_INPUT, "the simulation has not been started");
    unsigned char *bytes;
    *size = sizeof(header) + state_size(sim, CHECKPOINT_FORMAT);
    if (!GF_NEW(bytes, *size))
        return gf_no_memory(error);
    gf_archive archive = {.into = bytes + sizeof(header)};
    archive_state(sim, CHECKPOINT_FORMAT, &archive);
    const header made = make_header(sim, CHECKPOINT_FORMAT, archive.into, archive.size);
    memcpy(bytes, &made, sizeof made);
    *data = bytes;
    return GF_OK;
}

gf_status gf_sim_restore(gf_sim *sim, const void *data, size_t size, gf_error *error)
{
    if (!sim->started)
        return gf_fail(error, GF_BAD_INPUT, "the simulation has not been started");
    header given = {0};
    if (size >= sizeof given)
        memcpy(&given, data, sizeof given);
    const uint32_t format = given.format == 1 ? 1 : CHECKPOINT_FORMAT;
    if (size != sizeof(header) + state_size(sim, format))
        return gf_fail(error, GF_BAD_INPUT,
                       "the checkpoint has %zu bytes, and this case's have %zu", size,
                       sizeof(header) + state_size(sim, format));
    gf_archive archive = {.from = (const unsigned char *)data + sizeof(header)};
    const header wanted = make_header(sim, format, archive.from, size - sizeof(header));
    if (memcmp(data, &wanted, sizeof wanted) != 0)
        return gf_fail(error, GF_BAD_INPUT,
                       "the checkpoint is damaged, or from another case or release");
    memset(sim->well_log, 0, sim->input.well_count * sizeof *sim->well_log);
    sim->smear.totals = (gf_variances){0};
    archive_state(sim, format, &archive);
    const int last = sim->report.step > 0 ? sim->report.step - 1 : 0;
    const gf_status status = gf_sim_find_flow(sim, last, sim->flow_basis, error);
    gf_sim_update_report(sim);
    return status;
}
