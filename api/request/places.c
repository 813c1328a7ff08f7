/* Wells, boundaries and probes: the named places of a case. */
#include "api/request/parser.h"

#include "api/number.h"

#include <string.h>

enum { LONGEST_NAME = 200 };
static const parser_range NAME = {1, LONGEST_NAME, false, NULL};

/* ---- Names. They are the keys of results, so each list's must differ. ---- */

/* Gives an item that has no name `preferred`, if that is free, or else PREFIX and its place. */
static void choose_name(parser *p, json_t *taken, const char *preferred, const char *prefix,
                        size_t place, const char **name)
{
    char text[LONGEST_NAME + 1] = "";
    if (preferred && strlen(preferred) <= LONGEST_NAME)
        snprintf(text, sizeof text, "%s", preferred);
    if (!text[0] || json_object_get(taken, text))
        snprintf(text, sizeof text, "%s%zu", prefix, place);
    for (size_t copy = 2; json_object_get(taken, text); copy++)
        snprintf(text, sizeof text, "%s%zu (%zu)", prefix, place, copy);
    *name = parser_keep_text(p, text);
    parser_set(p, taken, text, json_integer((json_int_t)place - 1));
}

_Static_assert(offsetof(gf_well, name) == 0 && offsetof(gf_boundary, name) == 0 &&
                   offsetof(gf_probe, name) == 0,
               "settle_names() finds the name at the start of an item");

static void settle_names(parser *p, json_t *filled, void *items, size_t count, size_t size,
                         const char *prefix)
{
    json_t *taken = json_object();
    for (size_t i = 0; i < count; i++) {
        const char **name = (void *)((char *)items + i * size);
        const json_t *earlier = *name ? json_object_get(taken, *name) : NULL;
        if (earlier) {
            const size_t mark = parser_enter_item(p, i);
            parser_refuse(p, "name", "\"%s\" is already the name of %.*s/%d; names must differ",
                          *name, (int)mark, p->pointer, (int)json_integer_value(earlier));
            parser_leave(p, mark);
        } else if (*name) {
            parser_set(p, taken, *name, json_integer((json_int_t)i));
        }
    }
    for (size_t i = 0; i < count; i++) {
        const char **name = (void *)((char *)items + i * size);
        if (*name)
            continue;
        json_t *item = json_array_get(filled, i);
        const char *where = json_string_value(json_object_get(item, "where"));
        choose_name(p, taken, where, prefix, i + 1, name);
        parser_set(p, item, "name", json_string(*name));
    }
    json_decref(taken);
}

/* ---- Wells ---- */

static json_t *read_pressure(parser *p, const parser_key *key, json_t *value, void *target)
{
    gf_well_setting *setting = target;
    setting->control = GF_CONTROL_PRESSURE;
    return read_number(p, key, value, &setting->target);
}

static bool sets_control(const json_t *setting)
{
    return json_object_get(setting, "rate") || json_object_get(setting, "pressure");
}

static void refuse_two_controls(parser *p, const json_t *setting)
{
    if (json_object_get(setting, "rate") && json_object_get(setting, "pressure"))
        parser_refuse(p, NULL, "has both \"rate\" and \"pressure\"; give one of them");
}

#define SETTING(member) offsetof(gf_well_setting, member)
static const parser_key CHANGE_KEYS[] = {
    {"from", read_number, SETTING(from), .required = true, .range = &RANGE_NOT_NEGATIVE},
    {"rate", read_number, .offset = SETTING(target)},
    {"pressure", read_pressure, .offset = 0},
    {"concentration", read_number, .offset = SETTING(concentration)},
    {0},
};

static json_t *read_change(parser *p, const parser_key *key, json_t *value, void *target)
{
    const size_t errors = json_array_size(p->errors);
    json_t *filled = read_object(p, key, value, target);
    refuse_two_controls(p, value);
    if (json_array_size(p->errors) == errors && json_object_size(value) == 1)
        parser_refuse(p, NULL, "changes nothing; give \"rate\", \"pressure\" or \"concentration\"");
    return filled;
}

/* What a change leaves out stays as it was. */
static json_t *read_schedule(parser *p, const parser_key *key, json_t *value, void *target)
{
    gf_well *well = target;
    json_t *filled = NULL;
    gf_well_setting *changes =
        read_items(p, key, value, read_change, sizeof *changes, &well->schedule_count, &filled);
    well->schedule = changes;
    for (size_t i = 0; i < well->schedule_count; i++) {
        const json_t *given = json_array_get(filled, i);
        const gf_well_setting *before = i > 0 ? &changes[i - 1] : &well->setting;
        if (!sets_control(given)) {
            changes[i].control = before->control;
            changes[i].target = before->target;
        }
        if (!json_object_get(given, "concentration"))
            changes[i].concentration = before->concentration;
        if (i > 0 && json_object_get(given, "from") && changes[i].from <= before->from) {
            const size_t mark = parser_enter_item(p, i);
            parser_refuse(p, "from", "must be later than the change before it, at %s, got %s",
                          number_text(before->from).text, number_text(changes[i].from).text);
            parser_leave(p, mark);
        }
    }
    return filled;
}

/* It stays in the filled request, where the run looks for it. */
static json_t *read_mark(parser *p, const parser_key *key, json_t *value, void *target)
{
    (void)target;
    bool mark;
    return read_boolean(p, key, value, &mark);
}

#define WELL(member) offsetof(gf_well, member)
const parser_key WELL_KEYS[] = {
    {"name", read_text, WELL(name), .range = &NAME},
    {"at", read_point, WELL(at), .required = true},
    {"rate", read_number, .offset = WELL(setting.target)},
    {"pressure", read_pressure, .offset = WELL(setting)},
    {"radius", read_number, WELL(radius), .range = &RANGE_POSITIVE},
    {"concentration", read_number, WELL(setting.concentration), .fallback = "1"},
    {"assumed_concentration", read_mark, .offset = 0},
    {"schedule", read_schedule, .members = CHANGE_KEYS},
    {0},
};

static bool uses_pressure(const gf_well *well)
{
    bool pressure = well->setting.control == GF_CONTROL_PRESSURE;
    for (size_t i = 0; i < well->schedule_count; i++)
        pressure |= well->schedule[i].control == GF_CONTROL_PRESSURE;
    return pressure;
}

/* Whether the well is under pressure control before it is given a concentration. */
static bool assumes_concentration(const gf_well *well, const json_t *given)
{
    if (json_object_get(given, "concentration"))
        return false;
    bool pressure = well->setting.control == GF_CONTROL_PRESSURE;
    for (size_t i = 0; i < well->schedule_count; i++) {
        if (pressure && well->schedule[i].from > 0)
            return true;
        if (json_object_get(json_array_get(json_object_get(given, "schedule"), i), "concentration"))
            return false;
        pressure = well->schedule[i].control == GF_CONTROL_PRESSURE;
    }
    return pressure;
}

static json_t *read_well(parser *p, const parser_key *key, json_t *value, void *target)
{
    gf_well *well = target;
    json_t *filled = read_object(p, key, value, well);
    if (!filled)
        return NULL;
    refuse_two_controls(p, value);
    const bool starts_in_schedule = well->schedule_count > 0 && well->schedule[0].from == 0;
    if (!sets_control(value) && !parser_is_excused(p, "rate") &&
        !parser_is_excused(p, "pressure") &&
        !(starts_in_schedule && sets_control(document_find(value, "/schedule/0"))))
        parser_refuse(p, NULL, "needs a \"rate\", or a \"pressure\" with a \"radius\"");
    if (uses_pressure(well) && !json_object_get(value, "radius") && !parser_is_excused(p, "radius"))
        parser_refuse(p, "radius", "is required for a well under pressure control");
    if (assumes_concentration(well, value))
        parser_set(p, filled, "assumed_concentration", json_true());
    return filled;
}

json_t *read_wells(parser *p, const parser_key *key, json_t *value, void *target)
{
    gf_case *problem = target;
    json_t *filled = NULL;
    gf_well *wells =
        read_items(p, key, value, read_well, sizeof *wells, &problem->well_count, &filled);
    settle_names(p, filled, wells, problem->well_count, sizeof *wells, "W");
    problem->wells = wells;
    return filled;
}

/* ---- Boundaries ---- */

/* Only a mesh from a file has groups; with any other, what is not a side must be a formula. */
static json_t *read_where(parser *p, const parser_key *key, json_t *value, void *target)
{
    static const char *const SIDES[] = {"left", "right", "bottom", "top"};
    json_t *filled = read_text(p, key, value, target);
    if (!filled || (p->scopes & FOR_MESH_FILE) || parser_refused(p, "/mesh"))
        return filled;
    const char *where = json_string_value(value);
    for (size_t i = 0; i < API_COUNT(SIDES); i++)
        if (strcmp(SIDES[i], where) == 0)
            return filled;
    gf_error error;
    if (gf_formula_check(where, "xy", &error) != GF_OK)
        parser_refuse(p, NULL,
                      "\"%.80s\" is not left, right, bottom or top, nor a formula in x and y (%s); "
                      "only a mesh from a file has groups",
                      where, error.message);
    return filled;
}

#define BOUNDARY(member) offsetof(gf_boundary, member)
const parser_key BOUNDARY_KEYS[] = {
    {"name", read_text, BOUNDARY(name), .range = &NAME},
    {"where", read_where, BOUNDARY(where), .required = true},
    {"pressure", read_number_or_formula, BOUNDARY(pressure), .only = FOR_MISCIBLE},
    {"flux", read_number_or_formula, BOUNDARY(flux), .only = FOR_MISCIBLE},
    {"concentration", read_number_or_formula, BOUNDARY(concentration), "0", .variables = "xyt"},
    {"fixed", read_boolean, BOUNDARY(fixed), .fallback = "false"},
    {0},
};

static json_t *read_boundary(parser *p, const parser_key *key, json_t *value, void *target)
{
    gf_boundary *boundary = target;
    boundary->where = "left";
    json_t *filled = read_object(p, key, value, boundary);
    if (boundary->pressure.kind != GF_FIELD_UNSET && boundary->flux.kind != GF_FIELD_UNSET)
        parser_refuse(p, NULL, "has both \"pressure\" and \"flux\"; give one of them");
    return filled;
}

json_t *read_boundaries(parser *p, const parser_key *key, json_t *value, void *target)
{
    gf_case *problem = target;
    json_t *filled = NULL;
    gf_boundary *boundaries = read_items(p, key, value, read_boundary, sizeof *boundaries,
                                         &problem->boundary_count, &filled);
    settle_names(p, filled, boundaries, problem->boundary_count, sizeof *boundaries, "boundary ");
    problem->boundaries = boundaries;
    return filled;
}

/* ---- Probes ---- */

const parser_key PROBE_KEYS[] = {
    {"name", read_text, offsetof(gf_probe, name), .range = &NAME},
    {"at", read_point, offsetof(gf_probe, at), .required = true},
    {0},
};

json_t *read_probes(parser *p, const parser_key *key, json_t *value, void *target)
{
    gf_case *problem = target;
    json_t *filled = NULL;
    gf_probe *probes =
        read_items(p, key, value, read_object, sizeof *probes, &problem->probe_count, &filled);
    settle_names(p, filled, probes, problem->probe_count, sizeof *probes, "probe ");
    problem->probes = probes;
    return filled;
}
