/* The scheduler's thread. It sleeps until a job is submitted, a child ends or its executor's tick
 * comes round, and then makes a round: it looks after each task and fills the free places.
 *
 * Whatever fails in a round, such as a commit on a full disk, leaves the task as it was and is
 * tried again in the next. So a crash at any point is no different from a failure there. */
#include "server/common/log.h"
#include "server/common/machine.h"
#include "server/queue/state.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>

static const double IDLE_SECONDS = 0.5;

void scheduler_wake(queue *jobs)
{
    eventfd_write(jobs->wake, 1);
}

service_code scheduler_recover(queue *jobs, service_error *error)
{
    db_task *rows = NULL;
    size_t count = 0;
    service_code code = db_assigned_tasks(jobs->store, &rows, &count, error);
    task *items = code == SERVICE_OK ? calloc(count + 1, sizeof *items) : NULL;
    if (code == SERVICE_OK && !items)
        code = service_fail_errno(error, "take up the unfinished jobs");
    for (size_t i = 0; items && i < count; i++) {
        const double now = machine_seconds();
        items[i] = (task){.row = rows[i], .state = TASK_PENDING, .since = now, .timed_at = now};
        items[i].life.steps = rows[i].steps;
        if (!jobs->kind->remote)
            task_set_gone(&items[i], TASK_INTERRUPTED, "the daemon was restarted");
    }
    jobs->tasks = (task_list){items, items ? count : 0};
    free(rows);
    return code;
}

void scheduler_interrupt(queue *jobs, task *item)
{
    if (jobs->executor)
        jobs->kind->drop(jobs->executor, item);
    task_set_gone(item, TASK_INTERRUPTED, "it was stopped");
    service_error ignored; /* a full disk must not keep a job from being stopped */
    follow_all_events(jobs, item, &ignored);
}

/* ---- Tasks that are gone ---- */

static service_code requeue(queue *jobs, task *item, service_error *error)
{
    const bool died = item->state == TASK_DIED;
    db_task row = item->row;
    row.batch[0] = '\0';
    row.deaths += died;
    if (follow_all_events(jobs, item, error) ||
        (died && db_note_restart(jobs->store, row.number, item->reason, error)) ||
        db_save_tasks(jobs->store, &row, 1, false, error))
        return error->code;
    if (item->state != TASK_RETURNED)
        log_line(died ? LOG_LEVEL_WARNING : LOG_LEVEL_INFO, "job %s will be resumed: %s", row.id,
                 item->reason);
    if (died)
        queue_notify(jobs, QUEUE_JOB_STATUS, row.id, row.study);
    return SERVICE_OK;
}

/* For a task that left no outcome. */
static service_code fail_or_requeue(queue *jobs, task *item, service_error *error)
{
    const int attempts = item->row.deaths + 1;
    const bool died = item->state == TASK_DIED;
    char reason[1200] = "";
    service_error full;
    if (item->state == TASK_FAILED)
        snprintf(reason, sizeof reason, "the job was stopped: %s", item->reason);
    else if (died && folder_check_room(jobs->setup.data, &full))
        snprintf(reason, sizeof reason, "%s (%s)", full.message, item->reason);
    else if (died && attempts >= jobs->setup.options.max_attempts)
        snprintf(reason, sizeof reason,
                 "gave up after %d attempt%s (--max-attempts): the last time, %s", attempts,
                 attempts == 1 ? "" : "s", item->reason);
    const service_code code =
        reason[0] ? follow_failure(jobs, item, reason, error) : requeue(jobs, item, error);
    if (code == SERVICE_OK && died)
        queue_count(jobs, &jobs->state.worker_deaths, 1);
    return code;
}

/* True when the scheduler is done with the task. */
static bool close_task(queue *jobs, task *item, service_error *error)
{
    const service_code code = follow_outcome(jobs, item, error);
    if ((code == SERVICE_NOT_FOUND ? fail_or_requeue(jobs, item, error) : code) != SERVICE_OK)
        return false;
    if (item->life.stalled && code == SERVICE_OK)
        log_line(LOG_LEVEL_WARNING, "job %s had ended when %s", item->row.id, item->reason);
    if (item->life.stalled)
        stall_report(jobs, item);
    return true;
}

/* ---- A round ---- */

typedef struct round_state {
    bool tick; /* it is time to look into the folders */
    bool more; /* events are left over, so the next round is due at once */
} round_state;

static void track_time(queue *jobs, task *item)
{
    const double now = machine_seconds();
    const double limit = jobs->setup.options.max_seconds;
    if (item->state == TASK_RUNNING)
        item->row.seconds += now - item->timed_at;
    stall_watch(jobs, item, now - item->timed_at);
    item->timed_at = now;
    if (item->state != TASK_RUNNING || limit <= 0 || item->row.seconds <= limit)
        return;
    jobs->kind->drop(jobs->executor, item);
    task_set_gone(item, TASK_FAILED, "it ran past the time limit of %g s (--max-job-seconds)",
                  limit);
}

/* True when the scheduler is done with the task. */
static bool update_task(queue *jobs, task *item, round_state *round)
{
    service_error *error = &jobs->held_up;
    track_time(jobs, item);
    if (task_is_gone(item))
        return close_task(jobs, item, error);
    if (item->state == TASK_RUNNING && follow_start(jobs, item, error))
        return false;
    if (!round->tick || item->state == TASK_NEW)
        return false;
    bool more = false;
    follow_events(jobs, item, &more, error);
    round->more = round->more || more;
    if (!jobs->kind->remote || !item->row.started || more || follow_outcome(jobs, item, error))
        return false;
    task_set_gone(item, TASK_INTERRUPTED, "it has ended");
    return true;
}

static void update_tasks(queue *jobs, round_state *round)
{
    task_list *tasks = &jobs->tasks;
    size_t kept = 0;
    for (size_t i = 0; i < tasks->count; i++) {
        if (update_task(jobs, &tasks->items[i], round))
            jobs->kind->drop(jobs->executor, &tasks->items[i]);
        else if (kept++ != i)
            tasks->items[kept - 1] = tasks->items[i];
    }
    tasks->count = kept;
}

/* Logs a trouble when it comes and when it goes, not in every round. */
static void publish(queue *jobs, const char *trouble)
{
    queue_state *state = &jobs->state;
    char stall[sizeof state->trouble];
    if (!trouble && jobs->held_up.code)
        trouble = jobs->held_up.message;
    if (!trouble)
        trouble = stall_describe(jobs, stall, sizeof stall) ? stall : "";
    if (trouble[0] && !state->trouble[0])
        log_line(LOG_LEVEL_ERROR, "work is held up: %s", trouble);
    if (!trouble[0] && state->trouble[0])
        log_line(LOG_LEVEL_INFO, "work goes on");
    pthread_mutex_lock(&jobs->side_lock);
    state->busy = (int)jobs->tasks.count;
    snprintf(state->trouble, sizeof state->trouble, "%s", trouble);
    pthread_mutex_unlock(&jobs->side_lock);
}

static void make_round(queue *jobs, round_state *round)
{
    if (round->tick)
        jobs->held_up.code = SERVICE_OK;
    const char *trouble = jobs->kind->watch(jobs->executor, &jobs->tasks);
    update_tasks(jobs, round);
    if (dispatch_waiting(jobs)) {
        trouble = jobs->kind->watch(jobs->executor, &jobs->tasks);
        update_tasks(jobs, &(round_state){0});
    }
    publish(jobs, trouble);
}

static void sleep_until(queue *jobs, double time)
{
    const double seconds = time - machine_seconds();
    struct epoll_event ready;
    eventfd_t count = 0;
    epoll_wait(jobs->setup.epoll, &ready, 1, seconds > 0 ? (int)(seconds * 1000) + 1 : 0);
    eventfd_read(jobs->wake, &count);
}

/* What the workers did last is stored by the next daemon. */
static void shut_down(queue *jobs)
{
    jobs->kind->close(jobs->executor, &jobs->tasks);
    jobs->executor = NULL;
    for (size_t i = 0; i < jobs->tasks.count; i++) {
        db_task *row = &jobs->tasks.items[i].row;
        if (jobs->tasks.items[i].state == TASK_NEW)
            row->batch[0] = '\0'; /* so that the next daemon need not look for it */
        db_save_tasks(jobs->store, row, 1, false, &jobs->held_up);
    }
}

void *scheduler_main(void *context)
{
    queue *jobs = context;
    double tick_at = 0;
    pthread_mutex_lock(&jobs->lock);
    while (!jobs->stopping) {
        const double now = machine_seconds();
        round_state round = {.tick = now >= tick_at};
        make_round(jobs, &round);
        if (round.tick)
            tick_at = round.more ? now : now + jobs->kind->tick;
        const double until = jobs->tasks.count > 0 ? tick_at : now + IDLE_SECONDS;
        pthread_mutex_unlock(&jobs->lock);
        sleep_until(jobs, until);
        pthread_mutex_lock(&jobs->lock);
    }
    shut_down(jobs);
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}
