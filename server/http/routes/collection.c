#include "server/http/routes/collection.h"

#include "server/common/machine.h"
#include "server/http/core/problem.h"
#include "server/http/core/query.h"
#include "server/http/core/wait.h"
#include "server/http/routes/render.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_PAGE = 50, LARGEST_PAGE = 1000, LONGEST_KEY = 255 };

static const collection *collection_of(const exchange *call)
{
    return strstr(call->route->pattern, "/studies") ? &study_collection : &job_collection;
}

/* ---- One of them ---- */

static bool is_unfinished(exchange *call)
{
    db_status status;
    return db_get_status(call->server->store, collection_of(call)->kind, call->id, &status,
                         &call->error) == SERVICE_OK &&
           !db_status_ended(status);
}

static void await_end(exchange *call, watch *watcher, double seconds)
{
    double deadline = machine_seconds() + seconds;
    while (is_unfinished(call) && wait_for_change(call, watcher, deadline) == WAIT_CHANGED)
        continue;
}

bool collection_has(exchange *call)
{
    db_status status;
    service_code code = db_get_status(call->server->store, collection_of(call)->kind, call->id,
                                      &status, &call->error);
    return problem_unless_ok(call, code);
}

void collection_get(exchange *call)
{
    double seconds;
    if (!query_wait(call, &seconds))
        return;
    if (seconds > 0 && is_unfinished(call)) {
        watch watcher;
        if (!wait_open(call, &watcher, call->id, false))
            return;
        await_end(call, &watcher, seconds);
        watch_close(&watcher);
    }
    reply_written(call, MHD_HTTP_OK, MEDIA_JSON, collection_of(call)->write, NULL);
}

static bool read_key(exchange *call, const char **key)
{
    *key = exchange_header(call, "Idempotency-Key");
    if (!*key)
        return true;
    size_t length = 0;
    while (isprint((unsigned char)(*key)[length]))
        length++;
    return (length > 0 && length <= LONGEST_KEY && !(*key)[length]) ||
           problem(call, MHD_HTTP_BAD_REQUEST,
                   "Idempotency-Key must have 1 to %d printable ASCII characters", LONGEST_KEY);
}

void collection_submit(exchange *call)
{
    submission entry = {0};
    double seconds;
    watch watcher;
    /* The wait takes its place first, so that a 429 means that nothing was queued. */
    if (!query_wait(call, &seconds) || !read_key(call, &entry.key) ||
        (seconds > 0 && !wait_open(call, &watcher, "", false)))
        return;
    body_use_json(call, collection_of(call)->submit, &entry);
    snprintf(call->id, sizeof call->id, "%s", entry.receipt.id);
    if (seconds > 0) {
        watch_set_subject(&watcher, call->id);
        if (!call->status)
            await_end(call, &watcher, seconds);
        watch_close(&watcher);
    }
    if (!reply_written(call, MHD_HTTP_CREATED, MEDIA_JSON, collection_of(call)->write, NULL))
        return;
    response_header(call, "Location", API_ROOT "/%s/%s", collection_of(call)->name, call->id);
    if (entry.receipt.repeated)
        response_header(call, "Idempotent-Replayed", "true");
}

static void write_request(exchange *call, FILE *out, void *context)
{
    (void)context;
    char *text = NULL;
    service_code code = db_get_request(call->server->store, collection_of(call)->kind, call->id,
                                       &text, &call->error);
    if (problem_unless_ok(call, code)) {
        fputs(text, out);
        fputc('\n', out);
    }
    free(text);
}

void collection_request(exchange *call)
{
    semaphore_enter(&call->server->writing, WRITING_LIGHT);
    reply_written(call, MHD_HTTP_OK, MEDIA_JSON, write_request, NULL);
    semaphore_leave(&call->server->writing, WRITING_LIGHT);
}

void collection_cancel(exchange *call)
{
    double seconds; /* allowed, though there is nothing to wait for: it ends at once */
    if (query_wait(call, &seconds) &&
        problem_unless_ok(call, queue_cancel(call->server->jobs, collection_of(call)->kind,
                                             call->id, &call->error)))
        reply_written(call, MHD_HTTP_OK, MEDIA_JSON, collection_of(call)->write, NULL);
}

void collection_delete(exchange *call)
{
    if (problem_unless_ok(call, queue_delete(call->server->jobs, collection_of(call)->kind,
                                             call->id, &call->error)))
        reply_empty(call, MHD_HTTP_NO_CONTENT);
}

/* ---- Lists ---- */

/* The items of a page so far. */
typedef struct listing {
    FILE *out;
    size_t count;
} listing;

static bool add_job(void *context, const db_job *job)
{
    listing *page = context;
    fputs(page->count++ ? "," : "", page->out);
    return render_job(page->out, job);
}

static bool add_study(void *context, const db_study *study)
{
    listing *page = context;
    fputs(page->count++ ? "," : "", page->out);
    return render_study(page->out, study);
}

static bool read_filter(exchange *call, db_filter *filter)
{
    int64_t limit = DEFAULT_PAGE;
    if (!query_integer(call, "limit", 1, INT64_MAX, &limit) ||
        !query_integer(call, "before", 1, INT64_MAX, &filter->before))
        return false;
    filter->limit = limit < LARGEST_PAGE ? (int)limit : LARGEST_PAGE;
    const char *text = query_text(call, "q"), *study = query_text(call, "study");
    filter->text = text && *text ? text : NULL;
    filter->singles = study && strcmp(study, "none") == 0;
    filter->study = study && *study && !filter->singles ? study : NULL;
    const char *status = query_text(call, "status");
    filter->by_status = status && *status;
    return !filter->by_status || db_status_parse(status, &filter->status) ||
           problem(call, MHD_HTTP_BAD_REQUEST,
                   "status must be queued, running, succeeded, failed or cancelled, got \"%.64s\"",
                   status);
}

static void repeat_parameter(const exchange *call, FILE *out, const char *name)
{
    const char *value = query_text(call, name);
    if (!value || !*value)
        return;
    fprintf(out, "&%s=", name);
    for (const unsigned char *at = (const unsigned char *)value; *at; at++)
        fprintf(out, isalnum(*at) ? "%c" : "%%%02X", *at);
}

static void write_page(exchange *call, FILE *out, void *context)
{
    const collection *listed = collection_of(call);
    const db_filter *filter = context;
    listing page = {.out = out};
    int64_t next = 0;
    fprintf(out, "{\"%s\":[", listed->name);
    db *store = call->server->store;
    service_code code = listed->kind == DB_JOB
                            ? db_list_jobs(store, filter, add_job, &page, &next, &call->error)
                            : db_list_studies(store, filter, add_study, &page, &next, &call->error);
    if (!problem_unless_ok(call, code))
        return;
    if (!next) {
        fputs("],\"next\":null}\n", out);
        return;
    }
    fprintf(out, "],\"next\":\"" API_ROOT "/%s?limit=%d&before=%" PRId64, listed->name,
            filter->limit, next);
    repeat_parameter(call, out, "status");
    repeat_parameter(call, out, "q");
    repeat_parameter(call, out, "study");
    fputs("\"}\n", out);
}

void collection_list(exchange *call)
{
    db_filter filter = {0};
    if (read_filter(call, &filter))
        reply_written(call, MHD_HTTP_OK, MEDIA_JSON, write_page, &filter);
}
