/* What clients ask of the queue: to submit, cancel and delete. */
#include "server/common/log.h"
#include "server/queue/queue.h"
#include "server/queue/state.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A repeat is answered even on a full disk, since it adds nothing: a limit of -1 lets no new job
 * in, and its SERVICE_LIMIT then stands for the disk. */
static int64_t admission_limit(queue *jobs, service_error *full)
{
    return folder_check_room(jobs->setup.data, full) ? -1 : jobs->setup.options.max_queued;
}

static service_code explain_refusal(int64_t limit, const service_error *full, service_error *error)
{
    if (limit < 0 && error->code == SERVICE_LIMIT)
        *error = *full;
    return error->code;
}

service_code queue_submit(queue *jobs, const db_new_job *job, const char *key, db_receipt *receipt,
                          service_error *error)
{
    service_error full;
    const int64_t limit = admission_limit(jobs, &full);
    if (db_add_job(jobs->store, job, key, limit, receipt, error))
        return explain_refusal(limit, &full, error);
    if (!receipt->repeated) {
        queue_notify(jobs, QUEUE_JOB_STATUS, receipt->id, NULL);
        scheduler_wake(jobs);
    }
    return SERVICE_OK;
}

service_code queue_submit_study(queue *jobs, const db_new_study *study, const char *key,
                                db_receipt *receipt, service_error *error)
{
    service_error full;
    db_ids members;
    const int64_t limit = admission_limit(jobs, &full);
    const service_code code =
        db_add_study(jobs->store, study, key, limit, receipt, &members, error);
    if (code == SERVICE_OK && !receipt->repeated) {
        log_line(LOG_LEVEL_INFO, "study %s queued with %zu jobs", receipt->id, members.count);
        queue_notify(jobs, QUEUE_STUDY_STATUS, NULL, receipt->id);
        for (size_t i = 0; i < members.count; i++)
            queue_notify(jobs, QUEUE_JOB_STATUS, members.items[i], receipt->id);
        scheduler_wake(jobs);
    }
    free(members.items);
    return code ? explain_refusal(limit, &full, error) : SERVICE_OK;
}

/* ---- Cancelling and deleting ---- */

typedef struct action {
    db_kind kind;
    const char *id;
    bool deletes;
} action;

static bool concerns(const action *asked, const task *item)
{
    if (asked->kind == DB_STUDY)
        return asked->id[0] && strcmp(item->row.study, asked->id) == 0;
    return strcmp(item->row.id, asked->id) == 0 && !(asked->deletes && item->row.lane != 0);
}

/* Workers are stopped first, so that all they did is stored before the last status. If the commit
 * then fails, the scheduler resumes them. */
static service_code stop_and_commit(queue *jobs, const action *asked, db_ids *changed,
                                    service_error *error)
{
    pthread_mutex_lock(&jobs->lock);
    task_list *tasks = &jobs->tasks;
    for (size_t i = 0; i < tasks->count; i++)
        if (concerns(asked, &tasks->items[i]))
            scheduler_interrupt(jobs, &tasks->items[i]);
    db_action *commit = asked->deletes ? db_delete : db_cancel;
    service_code code = commit(jobs->store, asked->kind, asked->id, changed, error);
    for (int tries = 1; folder_make_room(jobs->setup.data, FOLDER_FOR_CLIENT, code, tries);
         tries++) {
        free(changed->items);
        code = commit(jobs->store, asked->kind, asked->id, changed, error);
    }
    size_t kept = 0;
    for (size_t i = 0; i < tasks->count; i++)
        if ((code || !concerns(asked, &tasks->items[i])) && kept++ != i)
            tasks->items[kept - 1] = tasks->items[i];
    tasks->count = kept;
    pthread_mutex_unlock(&jobs->lock);
    scheduler_wake(jobs);
    return code;
}

static void report(queue *jobs, const action *asked, const db_ids *changed)
{
    const bool of_study = asked->kind == DB_STUDY;
    char study[DB_ID_SIZE] = "";
    service_error ignored; /* a job that is gone has no study to tell of */
    if (of_study)
        snprintf(study, sizeof study, "%s", asked->id);
    else
        db_job_study(jobs->store, asked->id, study, &ignored);
    log_line(LOG_LEVEL_INFO, "%s %s %s", of_study ? "study" : "job", asked->id,
             asked->deletes ? "deleted" : "cancelled");
    if (!asked->deletes)
        queue_count(jobs, &jobs->state.finished[DB_CANCELLED], (int64_t)changed->count);
    if (of_study)
        queue_notify(jobs, asked->deletes ? QUEUE_STUDY_DELETED : QUEUE_STUDY_STATUS, NULL, study);
    for (size_t i = 0; i < changed->count; i++)
        queue_notify(jobs, asked->deletes ? QUEUE_JOB_DELETED : QUEUE_JOB_STATUS, changed->items[i],
                     study);
}

static service_code perform(queue *jobs, action asked, service_error *error)
{
    db_ids changed = {0};
    const service_code code = stop_and_commit(jobs, &asked, &changed, error);
    if (code == SERVICE_OK && changed.count > 0)
        report(jobs, &asked, &changed);
    if (code == SERVICE_OK && asked.deletes)
        retention_purge(jobs, &changed);
    free(changed.items);
    return code;
}

service_code queue_cancel(queue *jobs, db_kind kind, const char *id, service_error *error)
{
    return perform(jobs, (action){kind, id, .deletes = false}, error);
}

service_code queue_delete(queue *jobs, db_kind kind, const char *id, service_error *error)
{
    return perform(jobs, (action){kind, id, .deletes = true}, error);
}
