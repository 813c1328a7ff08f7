/* What can be said of a case before there is a mesh. */
#include "engine/model/check.h"

#include "engine/model/tally.h"
#include "engine/model/timeline.h"
#include "engine/schemes/scheme.h"

#include <stdio.h>

enum { MOST_POINTS_PER_EDGE = 100 };

typedef struct findings {
    gf_error *errors;
    size_t count, capacity;
    gf_error overflow;
} findings;

static gf_error *next_error(findings *found)
{
    return found->count < found->capacity ? &found->errors[found->count++] : &found->overflow;
}

static void refuse(findings *found, const char *key, const char *format, ...) GF_PRINTF(3);

static void refuse(findings *found, const char *key, const char *format, ...)
{
    gf_error *error = next_error(found);
    va_list arguments;
    va_start(arguments, format);
    gf_format(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = GF_BAD_INPUT;
    gf_blame(error, "%s", key);
}

gf_case gf_case_defaults(void)
{
    return (gf_case){.thickness = 1, .viscosity = 1, .mobility_ratio = 1, .threads = 1};
}

gf_status gf_check_fraction(const gf_case *input, double concentration, gf_error *error)
{
    if (!gf_case_coupled(input) || (concentration >= 0 && concentration <= 1))
        return GF_OK;
    return gf_fail(error, GF_BAD_INPUT,
                   "must be from 0 to 1, got %g: with a mobility ratio other than 1, "
                   "concentrations are fractions",
                   concentration);
}

static void check_numbers(const gf_case *input, findings *found)
{
    const struct {
        const char *key;
        double value;
        bool may_be_zero;
    } numbers[] = {
        {"/time/end", input->end, false},
        {"/time/step", input->step, false},
        {"/rock/thickness", input->thickness, false},
        {"/fluid/viscosity", input->viscosity, false},
        {"/fluid/mobility_ratio", input->mobility_ratio, false},
        {"/fluid/decay", input->decay, true},
        {"/dispersion/molecular", input->molecular, true},
        {"/dispersion/longitudinal", input->longitudinal, true},
        {"/dispersion/transverse", input->transverse, true},
    };
    for (size_t i = 0; i < GF_COUNT(numbers); i++) {
        const double value = numbers[i].value;
        if (!isfinite(value) || value < 0 || (value == 0 && !numbers[i].may_be_zero))
            refuse(found, numbers[i].key, "must be %s 0, got %g",
                   numbers[i].may_be_zero ? "at least" : "above", value);
    }
}

static void check_choices(const gf_case *input, findings *found)
{
    const struct {
        const char *key;
        unsigned value, last;
    } choices[] = {
        {"/model", input->model, GF_MODEL_TRANSPORT},
        {"/units", input->units, GF_UNITS_METRIC},
        {"/scheme/adjust_volumes", input->scheme.adjust_volumes, GF_ADJUST_ALL},
    };
    for (size_t i = 0; i < GF_COUNT(choices); i++)
        if (choices[i].value > choices[i].last)
            refuse(found, choices[i].key, "has no choice %u in gemflow %s", choices[i].value,
                   GF_VERSION);
}

static bool is_given(const gf_tensor_field *tensor)
{
    return tensor->xx.kind != GF_FIELD_UNSET || tensor->xy.kind != GF_FIELD_UNSET ||
           tensor->yy.kind != GF_FIELD_UNSET;
}

static void check_miscible(const gf_case *input, findings *found)
{
    const gf_velocity *velocity = &input->velocity;
    if (input->permeability.xx.kind == GF_FIELD_UNSET)
        refuse(found, "/rock/permeability", "is needed in the miscible model");
    const struct {
        const char *key;
        bool given;
    } foreign[] = {
        {"/velocity", velocity->stream_function || velocity->x || velocity->y},
        {"/diffusion", is_given(&input->diffusion)},
        {"/source", input->source != NULL},
        {"/exact", input->exact != NULL},
    };
    for (size_t i = 0; i < GF_COUNT(foreign); i++)
        if (foreign[i].given)
            refuse(found, foreign[i].key, "belongs to the transport model");
}

static void check_transport(const gf_case *input, findings *found)
{
    const gf_velocity *velocity = &input->velocity;
    if (velocity->stream_function ? velocity->x || velocity->y : !velocity->x || !velocity->y)
        refuse(found, "/velocity", "needs either a stream function or both x and y");
    if (is_given(&input->diffusion) && input->diffusion.xx.kind == GF_FIELD_UNSET)
        refuse(found, "/diffusion/xx", "is needed when xy or yy is given");
    if (input->well_count)
        refuse(found, "/wells", "belong to the miscible model; in this one, use a source");
    if (is_given(&input->permeability))
        refuse(found, "/rock/permeability", "belongs to the miscible model");
    if (input->mobility_ratio != 1)
        refuse(found, "/fluid/mobility_ratio", "belongs to the miscible model");
}

static void check_setting(const gf_case *input, const gf_well_setting *setting, const char *path,
                          findings *found)
{
    gf_error fault;
    if ((unsigned)setting->control > GF_CONTROL_PRESSURE) {
        refuse(found, path, "has no control %u in gemflow %s", (unsigned)setting->control,
               GF_VERSION);
    } else if (!isfinite(setting->target) || !isfinite(setting->concentration)) {
        refuse(found, path, "holds a value that is not a finite number");
    } else if (gf_check_fraction(input, setting->concentration, &fault) != GF_OK) {
        gf_blame(&fault, "%s/concentration", path);
        *next_error(found) = fault;
    }
}

static void check_well(const gf_case *input, size_t index, findings *found)
{
    const gf_well *well = &input->wells[index];
    char key[96];
    snprintf(key, sizeof key, "/wells/%zu", index);
    check_setting(input, &well->setting, key, found);
    bool needs_radius = well->setting.control == GF_CONTROL_PRESSURE;
    for (size_t i = 0; i < well->schedule_count; i++) {
        const gf_well_setting *setting = &well->schedule[i];
        snprintf(key, sizeof key, "/wells/%zu/schedule/%zu", index, i);
        check_setting(input, setting, key, found);
        if (i ? !(setting->from > setting[-1].from) : !(setting->from >= 0))
            refuse(found, key, "starts at %g, but times must rise, from 0 on", setting->from);
        needs_radius |= setting->control == GF_CONTROL_PRESSURE;
    }
    snprintf(key, sizeof key, "/wells/%zu/radius", index);
    if (!(well->radius >= 0) || (needs_radius && well->radius == 0))
        refuse(found, key, "must be above 0 for a well under pressure control, got %g",
               well->radius);
}

/* Returns whether any boundary lets fluid through. */
static bool check_boundaries(const gf_case *input, findings *found)
{
    bool open = false;
    for (size_t i = 0; i < input->boundary_count; i++) {
        const gf_boundary *boundary = &input->boundaries[i];
        const bool pressure = boundary->pressure.kind != GF_FIELD_UNSET;
        const bool flux = boundary->flux.kind != GF_FIELD_UNSET;
        char key[64];
        snprintf(key, sizeof key, "/boundaries/%zu", i);
        if (!boundary->where)
            refuse(found, key, "needs `where`");
        if (pressure && flux)
            refuse(found, key, "has both a pressure and a flux; give one");
        if ((pressure || flux) && input->model == GF_MODEL_TRANSPORT)
            refuse(found, key, "takes no pressure or flux in the transport model");
        gf_error fault;
        if (boundary->concentration.kind == GF_FIELD_NUMBER &&
            gf_check_fraction(input, boundary->concentration.number, &fault) != GF_OK) {
            gf_blame(&fault, "%s/concentration", key);
            *next_error(found) = fault;
        }
        open |= pressure ||
                (flux && (boundary->flux.kind != GF_FIELD_NUMBER || boundary->flux.number != 0));
    }
    return open;
}

static void check_closed_balance(const gf_case *input, const gf_timeline *timeline, findings *found)
{
    gf_tally tally = {0};
    for (size_t w = 0; w < input->well_count; w++)
        gf_tally_count(&tally, gf_well_setting_at(&input->wells[w], 0), 1, 1);
    for (int period = 0; period < timeline->periods; period++) {
        for (size_t i = timeline->first_change[period]; i < timeline->first_change[period + 1];
             i++) {
            gf_tally_count(&tally, timeline->changes[i].before, 1, -1);
            gf_tally_count(&tally, timeline->changes[i].after, 1, 1);
        }
        if (gf_tally_unbalanced(&tally)) {
            refuse(found, "/wells",
                   "the rates sum to %.10g from time %g, but must balance in a closed domain: "
                   "change a rate, or give a well or a boundary a pressure",
                   gf_tally_net(&tally), timeline->start[period]);
            return;
        }
    }
}

static void check_scheme(const gf_case *input, findings *found)
{
    const gf_scheme *scheme = gf_scheme_find(gf_case_method(input));
    gf_error fault;
    if (!scheme)
        refuse(found, "/scheme/method", "there is no method \"%s\"", gf_case_method(input));
    else if (scheme->check && scheme->check(input, &fault) != GF_OK)
        *next_error(found) = fault;
    const int points = input->scheme.points_per_edge;
    if (points < GF_POINTS_NONE || points > MOST_POINTS_PER_EDGE)
        refuse(found, "/scheme/points_per_edge", "must be at most %d, got %d", MOST_POINTS_PER_EDGE,
               points);
}

size_t gf_case_check(const gf_case *problem, gf_error *errors, size_t capacity)
{
    findings found = {.errors = errors, .capacity = capacity};
    check_numbers(problem, &found);
    check_choices(problem, &found);
    if (problem->model == GF_MODEL_MISCIBLE)
        check_miscible(problem, &found);
    if (problem->model == GF_MODEL_TRANSPORT)
        check_transport(problem, &found);
    for (size_t i = 0; i < problem->well_count; i++)
        check_well(problem, i, &found);
    const bool open = check_boundaries(problem, &found);
    check_scheme(problem, &found);
    if (problem->end > 0 && problem->step > 0) {
        gf_timeline timeline;
        gf_error fault;
        if (gf_timeline_build(&timeline, problem, &fault) != GF_OK)
            *next_error(&found) = fault;
        else if (!open)
            check_closed_balance(problem, &timeline, &found);
        gf_timeline_free(&timeline);
    }
    return found.count;
}
