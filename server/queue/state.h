/* The queue's state, shared by the files of this folder alone.
 *
 * Locks are taken in this order: `lock`, then the database's, then the listener's. */
#ifndef SERVER_QUEUE_STATE_H
#define SERVER_QUEUE_STATE_H

#include "server/queue/executor.h"
#include "server/queue/status.h"

#include <stdatomic.h>

typedef struct queue {
    executor_setup setup;
    db *store;
    const executor *kind;
    queue_listener *listener;
    void *listener_context;
    atomic_bool stopping;

    /* The scheduler's thread holds `lock` whenever it is awake. */
    pthread_mutex_t lock;
    pthread_t scheduler;
    bool scheduling;
    int wake;       /* an eventfd in setup.epoll */
    void *executor; /* NULL once closed */
    task_list tasks;
    int64_t last_lane, last_study_lane;
    service_error held_up; /* by what failed in this round */

    /* The rest is under `side_lock`, which is never held for long. */
    pthread_mutex_t side_lock;
    pthread_cond_t side_change; /* a check has ended, or the queue is stopping */
    queue_state state;
    int checks_running, checks_waiting;
    pthread_t cleaner;
    bool cleaning;

    pthread_mutex_t upload_lock; /* keeps an upload's file and its row in step */
} queue;

/* ---- queue.c ---- */

/* `study` may be NULL or empty. */
void queue_notify(queue *jobs, queue_change_kind kind, const char *job, const char *study);

/* Adds to one of the counters in `state`. */
void queue_count(queue *jobs, int64_t *counter, int64_t amount);

/* ---- scheduler.c ---- */

/* Takes up what the last daemon left with its executor. */
service_code scheduler_recover(queue *jobs, service_error *error);
void *scheduler_main(void *context);
void scheduler_wake(queue *jobs);

/* With `lock` held: ends a task and stores what it has done. Its job would then be resumed. */
void scheduler_interrupt(queue *jobs, task *item);

/* ---- dispatch.c ---- */

/* Hands waiting jobs to the executor while it has room. True if it added any. */
bool dispatch_waiting(queue *jobs);

/* ---- follow.c ---- */

service_code follow_start(queue *jobs, task *item, service_error *error);

/* Stores the new events in a task's folder, up to a buffer's worth. `*more` says that some may be
 * left. */
service_code follow_events(queue *jobs, task *item, bool *more, service_error *error);
service_code follow_all_events(queue *jobs, task *item, service_error *error);

/* Ends the job if its folder has an outcome; SERVICE_NOT_FOUND if it has none. */
service_code follow_outcome(queue *jobs, task *item, service_error *error);

/* Fails a job that has no outcome. */
service_code follow_failure(queue *jobs, task *item, const char *reason, service_error *error);

/* ---- stall.c ---- */

/* Before a task is handed to the executor: what is in its folder by now is no sign of life. */
void stall_begin(const queue *jobs, task *item);

/* Adds `elapsed` seconds to a running task's silence, or ends that. */
void stall_watch(const queue *jobs, task *item, double elapsed);

/* Names a worker that is halfway to being ended for its silence. False if there is none. */
bool stall_describe(const queue *jobs, char *text, size_t size);

/* Records for /health that a task was ended for its silence. */
void stall_report(queue *jobs, const task *item);

/* ---- retention.c ---- */

/* Removes the folders and rows that deleted jobs have left. */
void retention_purge(queue *jobs, const db_ids *ids);
void *retention_main(void *context);

#endif
