/* The cleaner's thread: it finishes deletions that a crash cut short and, with --retention-days,
 * deletes what is old. */
#include "api/job_folder.h"
#include "server/common/log.h"
#include "server/common/machine.h"
#include "server/queue/disk.h"
#include "server/queue/queue.h"
#include "server/queue/state.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const double SECONDS_A_DAY = 86400;
static const double LONGEST_PAUSE = 60, SHORTEST_PAUSE = 0.2;

/* What cannot be removed now stays in the trash for the next sweep. */
void retention_purge(queue *jobs, const db_ids *ids)
{
    for (size_t i = 0; i < ids->count && !jobs->stopping; i++) {
        char path[PATH_MAX];
        service_error error;
        folder_job_path(jobs->setup.data, ids->items[i], path);
        if (disk_remove(path) ? db_purge(jobs->store, ids->items[i], &error)
                              : service_fail_errno(&error, "remove its folder"))
            log_line(LOG_LEVEL_WARNING, "deleted job %s: %s", ids->items[i], error.message);
    }
}

static db_ids select_ids(queue *jobs, db_selection selection, int64_t time)
{
    db_ids ids;
    service_error error;
    if (db_select(jobs->store, selection, time, &ids, &error))
        log_line(LOG_LEVEL_WARNING, "retention: %s", error.message);
    return ids;
}

static void delete_old(queue *jobs, db_kind kind, int64_t time)
{
    const db_ids ids = select_ids(jobs, kind == DB_JOB ? DB_OLD_JOBS : DB_OLD_STUDIES, time);
    for (size_t i = 0; i < ids.count && !jobs->stopping; i++) {
        service_error error;
        if (queue_delete(jobs, kind, ids.items[i], &error) && error.code != SERVICE_NOT_FOUND)
            log_line(LOG_LEVEL_WARNING, "retention: %s", error.message);
    }
    free(ids.items);
}

typedef struct upload_sweep {
    queue *jobs;
    int64_t time;
} upload_sweep;

/* It goes by the files, and so also finds one whose row a crash kept from being written. */
static bool sweep_upload(void *context, const char *uploads, const char *name)
{
    const upload_sweep *sweep = context;
    char path[PATH_MAX];
    service_error error;
    if (strspn(name, "0123456789abcdef") != DB_LONGEST_ID || name[DB_LONGEST_ID] != '\0')
        return true;
    const job_label label = job_upload_label(name);
    pthread_mutex_lock(&sweep->jobs->upload_lock);
    if (db_delete_upload(sweep->jobs->store, name, sweep->time, &error) == SERVICE_OK &&
        disk_join(path, uploads, label.file) && disk_remove(path) &&
        disk_join(path, uploads, name) && unlink(path) == 0)
        log_line(LOG_LEVEL_INFO, "unused upload %s deleted", name);
    pthread_mutex_unlock(&sweep->jobs->upload_lock);
    return !sweep->jobs->stopping;
}

static void sweep(queue *jobs, double retention_seconds)
{
    const db_ids trash = select_ids(jobs, DB_TRASH, 0);
    retention_purge(jobs, &trash);
    free(trash.items);
    if (retention_seconds <= 0)
        return;
    const int64_t time = (int64_t)fmax((double)db_now() - 1000 * retention_seconds, 0);
    delete_old(jobs, DB_JOB, time);
    delete_old(jobs, DB_STUDY, time);
    disk_list(jobs->setup.data->uploads, sweep_upload, &(upload_sweep){jobs, time});
}

static void pause_for(queue *jobs, double seconds)
{
    const double end = machine_seconds() + seconds;
    const struct timespec deadline = {(time_t)end, (long)(1e9 * (end - floor(end)))};
    pthread_mutex_lock(&jobs->side_lock);
    while (!jobs->stopping && pthread_cond_clockwait(&jobs->side_change, &jobs->side_lock,
                                                     CLOCK_MONOTONIC, &deadline) == 0)
        continue;
    pthread_mutex_unlock(&jobs->side_lock);
}

void *retention_main(void *context)
{
    queue *jobs = context;
    const double seconds = jobs->setup.options.retention_days * SECONDS_A_DAY;
    while (!jobs->stopping) {
        sweep(jobs, seconds);
        pause_for(jobs, seconds > 0 ? fmin(fmax(seconds / 10, SHORTEST_PAUSE), LONGEST_PAUSE)
                                    : LONGEST_PAUSE);
    }
    return NULL;
}
