#include "api/summary.h"

#include "api/error.h"
#include "api/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Those that are not in the report have no offset. */
#define REPORTED(member) offsetof(gf_report, member)
static const struct {
    const char *name;
    size_t offset;
    bool optional; /* left out, not null, where it does not apply */
} NUMBERS[] = {
    {"cells", 0, false},
    {"steps", 0, false},
    {"seconds", 0, false},
    {"recovery", REPORTED(recovery), false},
    {"mass_error", REPORTED(mass_error), false},
    {"worst_mass_error", REPORTED(worst_mass_error), false},
    {"overshoot", REPORTED(overshoot), false},
    {"undershoot", REPORTED(undershoot), false},
    {"final_overshoot", REPORTED(final_overshoot), false},
    {"final_undershoot", REPORTED(final_undershoot), false},
    {"c_min", REPORTED(c_min), false},
    {"c_max", REPORTED(c_max), false},
    {"breakthrough_time", REPORTED(breakthrough_time), false},
    {"switch_time", REPORTED(switch_time), false},
    {"volume_error", REPORTED(volume_error), false},
    {"pore_volume", REPORTED(pore_volume), false},
    {"pore_volumes_injected", REPORTED(pore_volumes_injected), false},
    {"l1_error", REPORTED(l1_error), true},
    {"l2_error", REPORTED(l2_error), true},
};

const char *summary_number_name(size_t index)
{
    return index < API_COUNT(NUMBERS) ? NUMBERS[index].name : NULL;
}

/* Sets a member and takes `value`. If that fails, the object is dropped: a result with a member
 * missing would be worse than none. */
static void put(json_t **object, const char *key, json_t *value)
{
    if (json_object_set_new(*object, key, value) != 0) {
        json_decref(*object);
        *object = NULL;
    }
}

static void put_number(json_t **object, const char *key, double value)
{
    put(object, key, document_number(value));
}

static void append(json_t **array, json_t *value)
{
    if (json_array_append_new(*array, value) != 0) {
        json_decref(*array);
        *array = NULL;
    }
}

static void put_warnings(json_t **object, const request *parsed, const gf_report *report)
{
    json_t *messages = json_array();
    json_t *codes = json_array();
    for (size_t i = 0; i < json_array_size(parsed->warnings); i++) {
        const json_t *warning = json_array_get(parsed->warnings, i);
        append(&messages, json_incref(json_object_get(warning, "message")));
        append(&codes, json_incref(json_object_get(warning, "code")));
    }
    for (size_t i = 0; i < report->warning_count; i++) {
        append(&messages, document_string(report->warnings[i].message));
        append(&codes, document_string(report->warnings[i].code));
    }
    put(object, "warnings", messages);
    put(object, "warning_codes", codes);
}

/* ---- The budget ---- */

static json_t *exchange_term(gf_exchange term, gf_exchange *total)
{
    total->in += term.in;
    total->out += term.out;
    return json_pack("{s:o, s:o}", "in", document_number(term.in), "out",
                     document_number(term.out));
}

static json_t *budget_of(const gf_case *problem, const gf_report *report)
{
    gf_exchange total = {0};
    json_t *wells = json_object();
    for (size_t i = 0; i < problem->well_count; i++)
        put(&wells, problem->wells[i].name, exchange_term(report->wells[i].mass, &total));
    json_t *boundaries = json_object();
    for (size_t i = 0; i < problem->boundary_count; i++)
        put(&boundaries, problem->boundaries[i].name, exchange_term(report->boundaries[i], &total));
    const double storage = report->mass - report->initial_mass;
    json_t *budget = json_object();
    put_number(&budget, "initial", report->initial_mass);
    put_number(&budget, "final", report->mass);
    put_number(&budget, "storage", storage);
    put(&budget, "wells", wells);
    put(&budget, "boundaries", boundaries);
    put(&budget, "other_boundaries", exchange_term(report->other_boundary, &total));
    put_number(&budget, "in", total.in);
    put_number(&budget, "out", total.out);
    put_number(&budget, "decay", report->decayed);
    put_number(&budget, "source", report->reacted);
    put_number(&budget, "imbalance",
               storage - (total.in - total.out - report->decayed + report->reacted));
    return budget;
}

json_t *summary_blank_budget(const gf_case *problem)
{
    gf_well_report *wells = calloc(problem->well_count + 1, sizeof *wells);
    gf_exchange *boundaries = calloc(problem->boundary_count + 1, sizeof *boundaries);
    json_t *summary = json_object();
    if (wells && boundaries)
        put(&summary, "budget",
            budget_of(problem, &(gf_report){.wells = wells, .boundaries = boundaries}));
    free(wells);
    free(boundaries);
    return summary;
}

/* ---- Expectations ---- */

/* A value that is null, such as a breakthrough that never came, meets no bound. */
static json_t *check_bounds(const json_t *summary, const char *name, json_t *bounds)
{
    json_t *value = name[0] == '/' ? document_find(summary, name) : json_object_get(summary, name);
    json_t *min = json_object_get(bounds, "min");
    json_t *max = json_object_get(bounds, "max");
    const double number = json_number_value(value);
    const bool passed = json_is_number(value) && (!min || number >= json_number_value(min)) &&
                        (!max || number <= json_number_value(max));
    return json_pack("{s:s, s:O?, s:O*, s:O*, s:b}", "name", name, "value", value, "min", min,
                     "max", max, "passed", passed);
}

static void put_verdict(json_t **summary, json_t *expect)
{
    json_t *checks = json_array();
    bool passed = true;
    const char *name = NULL;
    json_t *bounds = NULL;
    json_object_foreach(expect, name, bounds)
    {
        json_t *check = check_bounds(*summary, name, bounds);
        passed &= json_object_get(check, "passed") == json_true();
        append(&checks, check);
    }
    put(summary, "verdict", json_string(passed ? "passed" : "failed"));
    put(summary, "checks", checks);
}

bool summary_is_unmet(const json_t *summary)
{
    const char *verdict = json_string_value(json_object_get(summary, "verdict"));
    return verdict && strcmp(verdict, "failed") == 0;
}

void summary_describe_check(const json_t *check, char text[SUMMARY_CHECK_SIZE])
{
    const char *name = json_string_value(json_object_get(check, "name"));
    const json_t *value = json_object_get(check, "value");
    const json_t *min = json_object_get(check, "min");
    const json_t *max = json_object_get(check, "max");
    const number_buffer found = number_text(json_number_value(value));
    const number_buffer low = number_text(json_number_value(min));
    const number_buffer high = number_text(json_number_value(max));
    snprintf(text, SUMMARY_CHECK_SIZE, "%.300s is %s, expected %s%s%s%s%s", name ? name : "",
             json_is_number(value) ? found.text : "null", min ? "at least " : "",
             min ? low.text : "", min && max ? " and " : "", max ? "at most " : "",
             max ? high.text : "");
    api_mend_text(text);
}

/* ---- The three reports ---- */

static json_t *describe_size(const gf_sim *sim)
{
    const gf_report *report = gf_sim_report(sim);
    return json_pack("{s:s, s:i, s:i}", "method", report->method, "cells",
                     gf_mesh_describe(gf_sim_mesh(sim)).polygons.cell_count, "steps",
                     report->steps);
}

static json_t *to_microseconds(double seconds)
{
    return document_number(round(seconds * 1e6) / 1e6);
}

json_t *summary_of_run(const request *parsed, const gf_sim *sim, double seconds, gf_timings phases)
{
    const gf_report *report = gf_sim_report(sim);
    json_t *summary = describe_size(sim);
    for (size_t i = 0; i < API_COUNT(NUMBERS); i++) {
        if (NUMBERS[i].offset == 0 || (NUMBERS[i].optional && !parsed->problem.exact))
            continue;
        double value = 0;
        memcpy(&value, (const char *)report + NUMBERS[i].offset, sizeof value);
        put_number(&summary, NUMBERS[i].name, value);
    }
    put(&summary, "budget", budget_of(&parsed->problem, report));
    put(&summary, "seconds", to_microseconds(seconds));
    const double engine = phases.setup + phases.flow + phases.advection + phases.dispersion;
    put(&summary, "phase_seconds",
        json_pack("{s:o, s:o, s:o, s:o, s:o}", "setup", to_microseconds(phases.setup), "flow",
                  to_microseconds(phases.flow), "advection", to_microseconds(phases.advection),
                  "dispersion", to_microseconds(phases.dispersion), "other",
                  to_microseconds(fmax(seconds - engine, 0))));
    put_warnings(&summary, parsed, report);
    if (parsed->expect)
        put_verdict(&summary, (json_t *)parsed->expect);
    return summary;
}

static json_t *well_cells(const gf_case *problem, const gf_sim *sim)
{
    const gf_report *report = gf_sim_report(sim);
    const gf_mesh_view mesh = gf_mesh_describe(gf_sim_mesh(sim));
    json_t *wells = json_object();
    for (size_t i = 0; i < problem->well_count; i++) {
        json_t *cells = json_array();
        for (size_t j = 0; j < report->wells[i].cell_count; j++)
            append(&cells, json_integer(mesh.source[report->wells[i].cells[j]]));
        put(&wells, problem->wells[i].name, cells);
    }
    return wells;
}

json_t *summary_of_plan(const request *parsed, const gf_sim *sim)
{
    const gf_report *report = gf_sim_report(sim);
    json_t *plan = describe_size(sim);
    put(&plan, "valid", json_true());
    put(&plan, "well_cells", well_cells(&parsed->problem, sim));
    put_number(&plan, "pore_volume", report->pore_volume);
    put_number(&plan, "pore_volumes_injected", report->pore_volumes_planned);
    put_number(&plan, "memory_estimate", ceil(report->memory_estimate));
    put_warnings(&plan, parsed, report);
    put(&plan, "request", json_incref(parsed->filled));
    return plan;
}

json_t *summary_of_step(const gf_case *problem, const gf_report *report)
{
    json_t *wells = json_object();
    for (size_t i = 0; i < problem->well_count; i++) {
        json_t *well = json_object();
        put_number(&well, "rate", report->wells[i].rate);
        put_number(&well, "pressure", report->wells[i].pressure);
        put_number(&well, "concentration", report->wells[i].concentration);
        put(&wells, problem->wells[i].name, well);
    }
    json_t *probes = json_object();
    for (size_t i = 0; i < problem->probe_count; i++) {
        json_t *probe = json_object();
        put_number(&probe, "concentration", report->probes[i].concentration);
        put_number(&probe, "pressure", report->probes[i].pressure);
        put(&probes, problem->probes[i].name, probe);
    }
    json_t *step =
        json_pack("{s:s, s:i, s:i}", "type", "step", "step", report->step, "steps", report->steps);
    put_number(&step, "time", report->time);
    put_number(&step, "progress", (double)report->step / report->steps);
    put_number(&step, "recovery", report->recovery);
    put_number(&step, "mass_error", report->mass_error);
    put_number(&step, "c_min", report->c_min);
    put_number(&step, "c_max", report->c_max);
    put(&step, "wells", wells);
    put(&step, "probes", probes);
    return step;
}

/* A refused request may lack a name. */
static size_t escaped_length(const char *name)
{
    size_t length = 0;
    for (const char *at = name ? name : ""; *at; at++)
        length += (unsigned char)*at < ' ' ? strlen("\\u0000") : strchr("\"\\", *at) ? 2 : 1;
    return length;
}

size_t summary_step_bytes(const gf_case *problem)
{
#define LONGEST "-1.2345678901234567e-100"
    static const char STEP[] =
        "{'type':'step','step':2147483647,'steps':2147483647,'time':" LONGEST ",'progress':" LONGEST
        ",'recovery':" LONGEST ",'mass_error':" LONGEST ",'c_min':" LONGEST ",'c_max':" LONGEST
        ",'wells':{},'probes':{}}\n";
    static const char WELL[] =
        "'':{'rate':" LONGEST ",'pressure':" LONGEST ",'concentration':" LONGEST "},";
    static const char PROBE[] = "'':{'concentration':" LONGEST ",'pressure':" LONGEST "},";
#undef LONGEST
    size_t bytes = strlen(STEP);
    for (size_t i = 0; i < problem->well_count; i++)
        bytes += strlen(WELL) + escaped_length(problem->wells[i].name);
    for (size_t i = 0; i < problem->probe_count; i++)
        bytes += strlen(PROBE) + escaped_length(problem->probes[i].name);
    return bytes;
}
