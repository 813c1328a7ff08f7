/* What the queue reports: each change, and its state as a whole. */
#ifndef SERVER_QUEUE_STATUS_H
#define SERVER_QUEUE_STATUS_H

#include "db/db.h"

typedef enum queue_change_kind {
    QUEUE_JOB_STATUS,   /* it was submitted, started or ended */
    QUEUE_JOB_PROGRESS, /* it has new steps or snapshots; at most 20 times a second */
    QUEUE_JOB_DELETED,
    QUEUE_STUDY_STATUS, /* it was submitted or cancelled; each member is then reported too */
    QUEUE_STUDY_DELETED /* each member is reported too */
} queue_change_kind;

typedef struct queue_change {
    queue_change_kind kind;
    const char *job;   /* NULL for a change to a study as a whole */
    const char *study; /* the study, or the job's study, or NULL */
} queue_change;

/* Called after the commit, on any thread and maybe on several at once. It must be quick: it may
 * read the database, but must not call a queue_ function that changes anything. */
typedef void queue_listener(void *context, const queue_change *change);

typedef struct queue_state {
    const char *executor;
    int workers, busy; /* how many jobs the executor may have, and has */
    int64_t jobs[DB_STATUS_COUNT];
    int64_t finished[DB_STATUS_COUNT], steps, worker_deaths; /* since the daemon started */
    int64_t disk_free;                                       /* bytes */
    int64_t stalls;       /* stopped or hung workers that it has ended */
    char last_stall[600]; /* when, which job and what happened; or empty */
    char trouble[512];    /* why work is held up, such as a full disk; else empty */
} queue_state;

#endif
