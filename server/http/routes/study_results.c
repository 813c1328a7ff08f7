#include "server/http/routes/study_results.h"

#include "api/study/statistics.h"
#include "api/study/study.h"
#include "api/study/table.h"
#include "server/http/core/body.h"
#include "server/http/core/problem.h"
#include "server/http/routes/render.h"

#include <string.h>

typedef struct table_reader {
    exchange *call;
    FILE *out; /* takes the study and its members as they are read, unless it is NULL */
    study_table *table;
    size_t rows;
    bool refines;
} table_reader;

static bool begin_table(void *context, const db_study *found)
{
    table_reader *state = context;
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
    table_reader *state = context;
    if (state->out) {
        fputs(state->rows++ ? "," : "", state->out);
        render_member(state->out, job);
    }
    study_row row = {job->id,     job->name,    db_status_name(job->status),
                     job->values, job->summary, job->error};
    return (state->table && study_table_add(state->table, &row)) || problem_no_memory(state->call);
}

static bool read_table(table_reader *state)
{
    exchange *call = state->call;
    service_code code =
        db_get_study(call->server->store, call->id, begin_table, add_row, state, &call->error);
    return problem_unless_ok(call, code) && !call->status;
}

static void note_tolerance(exchange *call, const json_t *document, void *context)
{
    (void)call;
    *(double *)context = study_tolerance(document);
}

static bool read_tolerance(exchange *call, double *tolerance)
{
    body_use_stored(call, DB_STUDY, note_tolerance, tolerance);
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
    table_reader state = {.call = call, .out = out};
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
    table_reader state = {.call = call};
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
    table_reader state = {.call = call};
    api_error error;
    if (read_table(&state) && !study_table_write_junit(out, state.table, &error) && !ferror(out))
        problem_results(call, &error);
    study_table_destroy(state.table);
}

void study_results_junit(exchange *call)
{
    reply_written(call, MHD_HTTP_OK, MEDIA_XML, write_junit, NULL);
}
