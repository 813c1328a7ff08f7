#include "server/http/study_results.h"

#include "api/study/curves.h"
#include "api/study/statistics.h"
#include "api/study/study.h"
#include "api/study/table.h"
#include "server/http/problem.h"
#include "server/http/render.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* ---- The table of members ---- */

typedef struct reading {
    exchange *call;
    FILE *out; /* takes the study and its members as they are read, unless it is NULL */
    study_table *table;
    size_t rows;
    bool refines;
} reading;

static bool begin_table(void *context, const db_study *found)
{
    reading *state = context;
    state->refines = strcmp(found->kind, STUDY_KIND_REFINE) == 0;
    state->table = study_table_create((size_t)found->members);
    if (state->out) {
        render_study_open(state->out, found);
        fputs(",\"jobs\":[", state->out);
    }
    return state->table || problem_no_memory(state->call);
}

static bool add_row(void *context, const db_job *job)
{
    reading *state = context;
    if (state->out) {
        fputs(state->rows++ ? "," : "", state->out);
        render_member(state->out, job);
    }
    study_row row = {job->id,     job->name,    db_status_name(job->status),
                     job->values, job->summary, job->error};
    return (state->table && study_table_add(state->table, &row)) || problem_no_memory(state->call);
}

static bool read_table(reading *state)
{
    exchange *call = state->call;
    db_error error;
    db_code code = db_get_study(call->server->store, call->id, begin_table, add_row, state, &error);
    return problem_unless_ok(call, code, &error) && !call->status;
}

static void note_tolerance(exchange *call, const json_t *document, void *context)
{
    (void)call;
    *(double *)context = study_tolerance(document);
}

static bool read_tolerance(exchange *call, double *tolerance)
{
    char *text = NULL;
    db_error error;
    if (problem_unless_ok(call, db_study_request(call->server->store, call->id, &text, &error),
                          &error))
        body_use_stored(call, text, note_tolerance, tolerance);
    free(text);
    return !call->status;
}

/* Takes over `value`. */
static void put_member(exchange *call, FILE *out, const char *key, json_t *value)
{
    fprintf(out, ",\"%s\":", key);
    if (value)
        document_write(out, value, DOCUMENT_COMPACT);
    else
        problem_no_memory(call);
    json_decref(value);
}

static void put_warnings(exchange *call, FILE *out, const study_table *table)
{
    json_t *both = study_table_warnings(table);
    put_member(call, out, "warnings", json_incref(json_object_get(both, "warnings")));
    put_member(call, out, "warning_codes", json_incref(json_object_get(both, "warning_codes")));
    json_decref(both);
}

void study_results_write(exchange *call, FILE *out, void *context)
{
    (void)context;
    reading state = {.call = call, .out = out};
    double tolerance = 0;
    if (read_table(&state) && (!state.refines || read_tolerance(call, &tolerance))) {
        fputc(']', out);
        put_warnings(call, out, state.table);
        put_member(call, out, "parameters", study_table_parameters(state.table));
        put_member(call, out, "statistics", study_table_statistics(state.table, tolerance));
        put_member(call, out, "percentiles", json_string(STUDY_PERCENTILES));
        fputs("}\n", out);
    }
    study_table_destroy(state.table);
}

static void write_runs(exchange *call, FILE *out, void *context)
{
    (void)context;
    reading state = {.call = call};
    if (read_table(&state))
        study_table_write_csv(out, state.table);
    study_table_destroy(state.table);
}

void study_results_runs(exchange *call)
{
    if (reply_written(call, MHD_HTTP_OK, MEDIA_CSV, write_runs, NULL))
        reply_save_as(call, "runs.csv");
}

static void write_junit(exchange *call, FILE *out, void *context)
{
    (void)context;
    reading state = {.call = call};
    api_error error;
    if (read_table(&state) && !study_table_write_junit(out, state.table, &error) && !ferror(out))
        problem_results(call, &error);
    study_table_destroy(state.table);
}

void study_results_junit(exchange *call)
{
    reply_written(call, MHD_HTTP_OK, MEDIA_XML, write_junit, NULL);
}

/* ---- Curves ---- */

typedef struct finished_member {
    char id[DB_ID_SIZE];
    int steps;
    int64_t last_event;
} finished_member;

typedef struct gathering {
    exchange *call;
    finished_member *members;
    size_t count;
    int64_t steps; /* of them all */
    study_curves *curves;
    double end;                                          /* of the member last looked at */
    bool (*use)(struct gathering *, const json_t *step); /* false without memory */
} gathering;

static bool begin_members(void *context, const db_study *found)
{
    gathering *state = context;
    state->members = calloc((size_t)found->members, sizeof *state->members);
    return state->members || problem_no_memory(state->call);
}

static bool note_member(void *context, const db_job *job)
{
    gathering *state = context;
    if (state->members && job->status == DB_SUCCEEDED) {
        finished_member *member = &state->members[state->count++];
        *member = (finished_member){.steps = job->steps, .last_event = job->last_event};
        state->steps += job->steps;
        snprintf(member->id, sizeof member->id, "%s", job->id);
    }
    return true;
}

static bool visit_event(void *context, const db_event *event)
{
    gathering *state = context;
    if (event->type != DB_EVENT_STEP)
        return true;
    json_t *step = json_loads(event->data, 0, NULL);
    bool used = step && state->use(state, step);
    json_decref(step);
    return used || problem_no_memory(state->call);
}

static bool visit_steps(gathering *state, const finished_member *member, int64_t after,
                        bool (*use)(gathering *, const json_t *))
{
    exchange *call = state->call;
    db_error error;
    state->use = use;
    db_code code =
        db_list_events(call->server->store, member->id, after, visit_event, state, NULL, &error);
    return problem_unless_ok(call, code, &error) && !call->status;
}

static bool note_end(gathering *state, const json_t *step)
{
    state->end = json_number_value(json_object_get(step, "time"));
    return true;
}

static bool add_time(gathering *state, const json_t *step)
{
    return study_curves_add_time(state->curves, step);
}

static bool add_step(gathering *state, const json_t *step)
{
    study_curves_add_step(state->curves, step);
    return true;
}

/* The member that ends last; of several, the one with the fewest steps. NULL if there is none. */
static const finished_member *choose_reference(gathering *state)
{
    enum { CLOSING_EVENTS = 3 }; /* the last step, its snapshot and the status */
    const finished_member *chosen = NULL;
    double latest = -INFINITY;
    for (const finished_member *member = state->members; member < state->members + state->count;
         member++) {
        if (!visit_steps(state, member, member->last_event - CLOSING_EVENTS, note_end))
            return NULL;
        if (!chosen || state->end > latest ||
            (state->end == latest && member->steps < chosen->steps)) {
            chosen = member;
            latest = state->end;
        }
    }
    return chosen;
}

static bool gather_curves(gathering *state)
{
    state->curves = study_curves_create(state->count);
    if (!state->curves)
        return problem_no_memory(state->call);
    const finished_member *reference = choose_reference(state);
    bool sound = reference && visit_steps(state, reference, 0, add_time);
    for (size_t k = 0; sound && k < state->count; k++)
        sound = visit_steps(state, &state->members[k], 0, add_step);
    return !state->call->status;
}

static void write_series(exchange *call, FILE *out, void *context)
{
    (void)context;
    gathering state = {.call = call};
    db_error error;
    db_code code =
        db_get_study(call->server->store, call->id, begin_members, note_member, &state, &error);
    size_t weight = state.steps > WRITING_HEAVY_STEPS ? WRITING_HEAVY : WRITING_LIGHT;
    gate_enter(&call->server->writing, weight);
    if (problem_unless_ok(call, code, &error) && state.members && gather_curves(&state))
        study_curves_write(out, state.curves);
    study_curves_destroy(state.curves);
    gate_leave(&call->server->writing, weight);
    free(state.members);
}

void study_results_series(exchange *call)
{
    reply_written(call, MHD_HTTP_OK, MEDIA_JSON, write_series, NULL);
}
