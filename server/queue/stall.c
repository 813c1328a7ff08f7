/* Notices workers that are stopped or hung. A sign of life is a new step, or a change in the time
 * of the job's lock file (server/run/watchdog.h). Only the change counts, so no clocks need agree.
 * Ending a silent worker is up to its executor. */
#include "api/job_folder.h"
#include "server/common/log.h"
#include "server/queue/disk.h"
#include "server/queue/state.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

/* A longer gap between rounds is the daemon's own: it was suspended with its workers, or waited for
 * the same file server. */
static const double LONGEST_ROUND = 1;

/* Opened first, since that makes a network file system ask its server. 0 if there is no file. */
static int64_t lock_time(const queue *jobs, const task *item)
{
    char job[PATH_MAX], path[PATH_MAX];
    folder_job_path(jobs->setup.data, item->row.id, job);
    const int file = disk_join(path, job, JOB_LOCK_FILE) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return 0;
    struct stat status;
    const bool known = fstat(file, &status) == 0;
    close(file);
    return known ? (int64_t)status.st_mtim.tv_sec * 1000000000 + status.st_mtim.tv_nsec : 0;
}

void stall_begin(const queue *jobs, task *item)
{
    item->life = (task_life){
        .lock_time = lock_time(jobs, item), .steps = item->row.steps, .heard = !jobs->kind->remote};
}

void stall_watch(const queue *jobs, task *item, double elapsed)
{
    const double limit = jobs->setup.options.stall_seconds;
    task_life *life = &item->life;
    if (item->state != TASK_RUNNING || limit <= 0) {
        task_note_life(item);
        return;
    }
    elapsed = fmin(elapsed, LONGEST_ROUND);
    life->silence += elapsed;
    life->unchecked += elapsed;
    if (life->unchecked < fmin(limit / 10, 1))
        return;
    const int64_t time = lock_time(jobs, item);
    if ((time && time != life->lock_time) || item->row.steps != life->steps) {
        life->heard = true;
        task_note_life(item);
    }
    life->lock_time = time ? time : life->lock_time;
    life->steps = item->row.steps;
    life->unchecked = 0;
}

bool stall_describe(const queue *jobs, char *text, size_t size)
{
    for (size_t i = 0; i < jobs->tasks.count; i++) {
        const task *item = &jobs->tasks.items[i];
        if (task_silence(item, &jobs->setup.options) <= 0.5)
            continue;
        snprintf(text, size,
                 "the worker of job %s seems stopped or hung: no sign of life for %.0f s",
                 item->row.id, item->life.silence);
        return true;
    }
    return false;
}

void stall_report(queue *jobs, const task *item)
{
    queue_state *state = &jobs->state;
    char now[LOG_TIME_SIZE];
    pthread_mutex_lock(&jobs->side_lock);
    state->stalls++;
    snprintf(state->last_stall, sizeof state->last_stall, "%s: job %s: %s", log_time(db_now(), now),
             item->row.id, item->reason);
    pthread_mutex_unlock(&jobs->side_lock);
}
