#include "server/http/routes/render.h"

#include "api/number.h"
#include "api/text.h"
#include "server/common/log.h"
#include "server/http/core/exchange.h"

#include <math.h>

typedef struct link_name {
    const char *name, *suffix;
} link_name;

static const link_name job_links[] = {
    {"self", ""},          {"events", "/events"},     {"request", "/request"},
    {"series", "/series"}, {"mesh", "/mesh"},         {"snapshots", "/snapshots"},
    {"cancel", "/cancel"}, {"export", "/export.zip"}, {"junit", "/junit.xml"},
};

static const link_name study_links[] = {
    {"self", ""},          {"events", "/events"}, {"request", "/request"}, {"series", "/series"},
    {"runs", "/runs.csv"}, {"cancel", "/cancel"}, {"junit", "/junit.xml"},
};

static void put_json(FILE *out, const char *key, const char *json)
{
    fprintf(out, ",\"%s\":%s", key, json ? json : "null");
}

static void put_text(FILE *out, const char *key, const char *text)
{
    put_json(out, key, text ? "" : NULL);
    if (text)
        text_write_json(out, text);
}

static void put_number(FILE *out, const char *key, double value)
{
    put_json(out, key, isfinite(value) ? number_text(value).text : NULL);
}

static void put_time(FILE *out, const char *key, int64_t time)
{
    char text[LOG_TIME_SIZE];
    put_text(out, key, time ? log_time(time, text) : NULL);
}

static void put_links(FILE *out, const char *collection, const char *id, const link_name *links,
                      size_t count)
{
    for (size_t k = 0; k < count; k++)
        fprintf(out, "%s\"%s\":\"" API_ROOT "/%s/%s%s\"", k ? "," : ",\"links\":{", links[k].name,
                collection, id, links[k].suffix);
    fputc('}', out);
}

static void open_object(FILE *out, const char *id, const char *name, db_status status,
                        double progress)
{
    fprintf(out, "{\"id\":\"%s\"", id);
    put_text(out, "name", name);
    put_text(out, "status", db_status_name(status));
    put_number(out, "progress", progress);
}

bool render_job(void *context, const db_job *job)
{
    FILE *out = context;
    open_object(out, job->id, job->name, job->status, job->progress);
    put_text(out, "method", job->method);
    put_number(out, "recovery", job->recovery);
    put_number(out, "mass_error", job->mass_error);
    fprintf(out, ",\"snapshots\":%d,\"attempts\":%d", job->snapshots, job->attempts);
    put_text(out, "restart_reason", job->restart_reason);
    put_text(out, "study", job->study);
    put_time(out, "created_at", job->created_at);
    put_time(out, "started_at", job->started_at);
    put_time(out, "finished_at", job->finished_at);
    put_number(out, "exit_status",
               db_status_ended(job->status) && job->exit_status >= 0 ? (double)job->exit_status
                                                                     : NAN);
    put_json(out, "summary", job->summary);
    put_text(out, "error", job->error);
    put_json(out, "errors", job->errors ? job->errors : "[]");
    put_links(out, "jobs", job->id, job_links, API_COUNT(job_links));
    fputc('}', out);
    return true;
}

bool render_member(void *context, const db_job *job)
{
    FILE *out = context;
    open_object(out, job->id, job->name, job->status, job->progress);
    put_json(out, "values", job->values);
    put_json(out, "summary", job->summary);
    put_text(out, "error", job->error);
    fputc('}', out);
    return true;
}

void render_study_open(FILE *out, const db_study *study)
{
    open_object(out, study->id, study->name, study->status, study->progress);
    put_text(out, "kind", study->kind);
    put_text(out, "verdict", study->verdict);
    fprintf(out, ",\"counts\":{\"total\":%d", study->members);
    for (int status = 0; status < DB_STATUS_COUNT; status++)
        fprintf(out, ",\"%s\":%d", db_status_name((db_status)status), study->counts[status]);
    fputc('}', out);
    put_time(out, "created_at", study->created_at);
    put_time(out, "started_at", study->started_at);
    put_time(out, "finished_at", study->finished_at);
    put_links(out, "studies", study->id, study_links, API_COUNT(study_links));
}

bool render_study(void *context, const db_study *study)
{
    render_study_open(context, study);
    fputc('}', context);
    return true;
}
