/* GET /metrics, in the text format of Prometheus. */
#include "server/http/routes/handlers.h"

#include "server/common/machine.h"
#include "server/http/core/problem.h"
#include "server/http/core/reply.h"

#include <inttypes.h>

static void describe(FILE *out, const char *name, const char *type, const char *help)
{
    fprintf(out, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void put(FILE *out, const char *name, const char *type, const char *help, int64_t value)
{
    describe(out, name, type, help);
    fprintf(out, "%s %" PRId64 "\n", name, value);
}

static void put_by_status(FILE *out, const char *name, const int64_t *values, db_status first)
{
    for (int status = (int)first; status < DB_STATUS_COUNT; status++)
        fprintf(out, "%s{status=\"%s\"} %" PRId64 "\n", name, db_status_name((db_status)status),
                values[status]);
}

static void write_metrics(exchange *call, FILE *out, void *context)
{
    const queue_state *state = context;
    http_server *server = call->server;
    describe(out, "gemflow_build_info", "gauge", "The version, and where jobs run.");
    fprintf(out, "gemflow_build_info{version=\"" GF_VERSION "\",executor=\"%s\"} 1\n",
            state->executor);
    describe(out, "gemflow_jobs", "gauge", "Stored jobs.");
    put_by_status(out, "gemflow_jobs", state->jobs, DB_QUEUED);
    describe(out, "gemflow_jobs_finished_total", "counter", "Jobs that have ended.");
    put_by_status(out, "gemflow_jobs_finished_total", state->finished, DB_SUCCEEDED);
    put(out, "gemflow_steps_total", "counter", "Time steps stored.", state->steps);
    put(out, "gemflow_worker_deaths_total", "counter", "Workers that died.", state->worker_deaths);
    put(out, "gemflow_worker_stalls_total", "counter", "Stopped or hung workers that were ended.",
        state->stalls);
    put(out, "gemflow_workers", "gauge", "Jobs that may run at once.", state->workers);
    put(out, "gemflow_workers_busy", "gauge", "Jobs that the executor has.", state->busy);
    put(out, "gemflow_held_up", "gauge", "1 if /health reports trouble.", *state->trouble != 0);
    put(out, "gemflow_disk_free_bytes", "gauge", "Room for the data folder.", state->disk_free);
    put(out, "gemflow_streams", "gauge", "Open event streams and waits.",
        watch_count(&server->watches));
    put(out, "gemflow_uptime_seconds", "gauge", "Time since the daemon started.",
        (int64_t)(machine_seconds() - server->started));
    put(out, "process_resident_memory_bytes", "gauge", "Memory of the daemon, without workers.",
        (int64_t)machine_resident_bytes(0));
    describe(out, "gemflow_http_requests_total", "counter", "Requests answered.");
    for (unsigned status = 0; status < HTTP_STATUS_END; status++) {
        unsigned long count = server->answers[status];
        if (count || status == MHD_HTTP_OK)
            fprintf(out, "gemflow_http_requests_total{code=\"%u\"} %lu\n", status, count);
    }
}

void metrics_get(exchange *call)
{
    queue_state state;
    if (problem_unless_ok(call, queue_describe(call->server->jobs, &state, &call->error)))
        reply_written(call, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", write_metrics,
                      &state);
}
