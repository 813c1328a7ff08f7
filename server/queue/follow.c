/* Carries what a worker writes into the database.
 *
 * A line of events.jsonl keeps its number whatever happens to the worker, and the database knows
 * how many it has. So each new attempt reads from the top and passes over that many: no event is
 * stored twice or missed, and no offset has to survive a crash. */
#include "api/document.h"
#include "api/job_folder.h"
#include "server/common/log.h"
#include "server/queue/disk.h"
#include "server/queue/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { BUFFER_LINES = 512, BUFFER_BYTES = 4 << 20 };

service_code follow_start(queue *jobs, task *item, service_error *error)
{
    if (item->row.started)
        return SERVICE_OK;
    if (db_start_job(jobs->store, item->row.number, error))
        return error->code;
    item->row.started = true;
    log_line(LOG_LEVEL_INFO, "job %s started", item->row.id);
    queue_notify(jobs, QUEUE_JOB_STATUS, item->row.id, item->row.study);
    return SERVICE_OK;
}

/* ---- Events ---- */

typedef struct event_buffer {
    db_event events[BUFFER_LINES];
    char *lines[BUFFER_LINES];
    db_progress progress;
    int stored; /* lines that are to be passed over */
    int read, steps;
    size_t bytes;
    bool cut_short;
} event_buffer;

static bool take_event(void *context, json_t *event, const char *line, size_t length)
{
    event_buffer *taken = context;
    db_progress *progress = &taken->progress;
    taken->cut_short = taken->read == BUFFER_LINES || taken->bytes > BUFFER_BYTES;
    if (taken->cut_short)
        return false;
    if (taken->read < taken->stored) {
        taken->read++;
        return true;
    }
    char *copy = strndup(line, length);
    taken->cut_short = !copy;
    if (!copy)
        return false;
    const char *type = json_string_value(json_object_get(event, "type"));
    const bool step = type && strcmp(type, "step") == 0;
    taken->lines[progress->count] = copy;
    taken->events[progress->count++] =
        (db_event){.type = step ? DB_EVENT_STEP : DB_EVENT_SNAPSHOT, .data = copy};
    taken->read++;
    taken->bytes += length;
    if (step) {
        taken->steps++;
        progress->progress = fmax(document_real(json_object_get(event, "progress")), 0);
        progress->recovery = document_real(json_object_get(event, "recovery"));
        progress->mass_error = document_real(json_object_get(event, "mass_error"));
    }
    return true;
}

static service_code store_events(queue *jobs, task *item, const event_buffer *taken,
                                 service_error *error)
{
    if (follow_start(jobs, item, error) ||
        db_record(jobs->store, item->row.number, &taken->progress, error))
        return error->code;
    item->row.steps += taken->steps;
    item->row.snapshots += (int)taken->progress.count - taken->steps;
    queue_count(jobs, &jobs->state.steps, taken->steps);
    queue_notify(jobs, QUEUE_JOB_PROGRESS, item->row.id, item->row.study);
    return SERVICE_OK;
}

service_code follow_events(queue *jobs, task *item, bool *more, service_error *error)
{
    char path[PATH_MAX];
    folder_job_path(jobs->setup.data, item->row.id, path);
    event_buffer taken = {.stored = item->row.steps + item->row.snapshots - item->lines};
    taken.progress = (db_progress){.events = taken.events, .seconds = item->row.seconds};
    off_t offset = item->offset;
    api_error cause;
    service_code code = SERVICE_OK;
    if (!job_read_events(path, &offset, take_event, &taken, &cause))
        code = service_fail(error, SERVICE_FAILED, "%s", cause.message);
    else if (taken.progress.count > 0)
        code = store_events(jobs, item, &taken, error);
    if (code == SERVICE_OK) {
        item->offset = offset;
        item->lines += taken.read;
    }
    *more = code == SERVICE_OK && taken.cut_short;
    for (size_t i = 0; i < taken.progress.count; i++)
        free(taken.lines[i]);
    return code;
}

service_code follow_all_events(queue *jobs, task *item, service_error *error)
{
    service_code code = SERVICE_OK;
    for (bool more = true; more;)
        code = follow_events(jobs, item, &more, error);
    return code;
}

/* ---- The end ---- */

static service_code end_job(queue *jobs, task *item, const db_ending *ending, service_error *error)
{
    /* A success waits until all its steps are stored. A failure does not: its message may be what
     * tells of the full disk that keeps them out. */
    if (follow_all_events(jobs, item, error) && ending->summary)
        return error->code;
    if (ending->summary && !disk_sync(jobs->setup.data->jobs))
        return service_fail_errno(error, "sync the folder of jobs");
    service_code code = db_end_job(jobs->store, item->row.number, ending, error);
    for (int tries = 1; folder_make_room(jobs->setup.data, FOLDER_FOR_ENDING, code, tries); tries++)
        code = db_end_job(jobs->store, item->row.number, ending, error);
    if (code)
        return code;
    if (ending->summary)
        log_line(LOG_LEVEL_INFO, "job %s succeeded", item->row.id);
    else
        log_line(LOG_LEVEL_WARNING, "job %s failed: %s", item->row.id, ending->error);
    queue_count(jobs, &jobs->state.finished[ending->summary ? DB_SUCCEEDED : DB_JOB_FAILED], 1);
    queue_notify(jobs, QUEUE_JOB_STATUS, item->row.id, item->row.study);
    return SERVICE_OK;
}

service_code follow_failure(queue *jobs, task *item, const char *reason, service_error *error)
{
    const db_ending ending = {.error = reason, .exit_status = JOB_EXIT_FAILED};
    return end_job(jobs, item, &ending, error);
}

static service_code store_outcome(queue *jobs, task *item, const json_t *outcome,
                                  service_error *error)
{
    const json_t *summary = json_object_get(outcome, "summary");
    const json_t *details = summary ? summary : json_object_get(outcome, "errors");
    char *text = details ? document_text(details, DOCUMENT_COMPACT) : NULL;
    if (details && !text)
        return service_fail(error, SERVICE_FAILED, "out of memory");
    db_ending ending = {.exit_status =
                            (int)json_integer_value(json_object_get(outcome, "exit_status"))};
    if (summary) {
        ending.summary = text;
    } else {
        const char *message = json_string_value(json_object_get(outcome, "error"));
        ending.error = message ? message : "the worker's outcome has no summary and no error";
        ending.errors = text;
    }
    const service_code code = follow_start(jobs, item, error) && summary
                                  ? error->code
                                  : end_job(jobs, item, &ending, error);
    free(text);
    return code;
}

service_code follow_outcome(queue *jobs, task *item, service_error *error)
{
    char path[PATH_MAX];
    folder_job_path(jobs->setup.data, item->row.id, path);
    api_error cause;
    json_t *outcome = job_read_outcome(path, &cause);
    if (outcome) {
        const service_code code = store_outcome(jobs, item, outcome, error);
        json_decref(outcome);
        return code;
    }
    if (cause.cause == API_MISSING)
        return SERVICE_NOT_FOUND;
    if (cause.cause == API_SYSTEM)
        return service_fail(error, SERVICE_FAILED, "%s", cause.message);
    return follow_failure(jobs, item, cause.message, error);
}
