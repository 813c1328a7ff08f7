/* The daemon behind HTTP: the data folder, the queue, and the scheduler that feeds the workers.
 *
 * Read through queue_db() and db/db.h; change things here. Between queue_open() and queue_close()
 * every function may be called from any thread. A change is on disk when its function returns,
 * which takes a few milliseconds. */
#ifndef SERVER_QUEUE_QUEUE_H
#define SERVER_QUEUE_QUEUE_H

#include "db/db.h"

#include <limits.h>

typedef struct queue queue;

/* ---- Options. Strings are borrowed until queue_close(). A limit of 0 is no limit. ---- */

typedef struct queue_slurm_options {
    const char *partition, *account; /* --slurm-partition, --slurm-account */
    const char *time, *memory;       /* --slurm-time, --slurm-memory: as sbatch reads them */
    const char *program;             /* --slurm-program: gemflow on the nodes; NULL for this one */
    int max_tasks;                   /* --slurm-max-tasks: in Slurm's queue at once */
    double poll_seconds;             /* --slurm-poll: between calls of squeue */
} queue_slurm_options;

typedef struct queue_options {
    const char *data;      /* --data */
    const char *executor;  /* --executor */
    int workers;           /* --workers; 0 for as many as the cores allow */
    int threads;           /* --threads: of each worker */
    int max_attempts;      /* --max-attempts: a job fails when this many of its workers have died */
    int64_t max_queued;    /* --max-queue: jobs that wait */
    double max_seconds;    /* --max-job-seconds: of running, over all attempts */
    double stall_seconds;  /* --max-stall-seconds: without a sign of life from a worker */
    size_t max_memory;     /* --max-job-memory: resident bytes of a local worker or a check */
    double check_seconds;  /* --max-check-seconds */
    double retention_days; /* --retention-days: then ended jobs and unused uploads are deleted */
    /* More arguments for each `gemflow run`, such as its limits; ends with NULL, or is NULL. */
    const char *const *run_arguments;
    queue_slurm_options slurm;
} queue_options;

queue_options queue_default_options(void);

/* ---- Changes ---- */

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

/* ---- Life ---- */

/* Checks the options; makes, locks and migrates the data folder. Ignores SIGPIPE and SIGXFSZ. */
db_code queue_open(const queue_options *options, queue **opened, db_error *error);

/* Takes up unfinished jobs and starts the scheduler. Its threads block all signals. */
db_code queue_start(queue *jobs, queue_listener *listener, void *context, db_error *error);

/* Ends local workers, after a checkpoint, and checks in flight; Slurm's tasks run on. The listener
 * hears no more from the scheduler. Other calls still work, so stop the HTTP server after this. */
void queue_stop(queue *jobs);

/* Stops, if need be, and frees. Accepts NULL. */
void queue_close(queue *jobs);

db *queue_db(queue *jobs);

/* Absolute paths. `id` must be one that the database knows. A job has no folder until it starts. */
void queue_job_folder(const queue *jobs, const char *id, char path[PATH_MAX]);
void queue_upload_path(const queue *jobs, const char *id, char path[PATH_MAX]);
const char *queue_scratch_folder(const queue *jobs);

/* ---- Jobs and studies. `key` is the Idempotency-Key, or NULL. ---- */

db_code queue_submit(queue *jobs, const db_new_job *job, const char *key, db_receipt *receipt,
                     db_error *error);

/* All of it or nothing. */
db_code queue_submit_study(queue *jobs, const db_new_study *study, const char *key,
                           db_receipt *receipt, db_error *error);

/* On return it has ended. One that had ended before stays as it was, and that is DB_OK too. */
db_code queue_cancel(queue *jobs, const char *id, db_error *error);
db_code queue_cancel_study(queue *jobs, const char *id, db_error *error);

/* Stops it and removes it with its files. A study's member goes only with its study: DB_CONFLICT.
 */
db_code queue_delete(queue *jobs, const char *id, db_error *error);
db_code queue_delete_study(queue *jobs, const char *id, db_error *error);

/* ---- Uploads, streamed to disk ---- */

enum { QUEUE_UPLOAD_ID_SIZE = 65 }; /* the SHA-256 in hexadecimal, and a NUL */

typedef struct queue_upload queue_upload;

db_code queue_upload_begin(queue *jobs, queue_upload **upload, db_error *error);
db_code queue_upload_write(queue_upload *upload, const void *data, size_t size, db_error *error);
db_code queue_upload_finish(queue_upload *upload, const char *name, char id[QUEUE_UPLOAD_ID_SIZE],
                            db_error *error);

/* Always call it; an upload that was not finished leaves nothing. Accepts NULL. */
void queue_upload_free(queue_upload *upload);

/* ---- Checks that need the mesh ---- */

typedef struct queue_check_result {
    int exit_status; /* of `gemflow run --check`; -1 if it was killed */
    char *output;    /* its standard output, with a NUL; the caller frees it */
    size_t output_size;
    char reason[512]; /* the limit that it passed, the signal, or its last line of stderr */
    bool abandoned;
    int preview; /* an open, unnamed file with the binary mesh, or -1; the caller closes it */
} queue_check_result;

/* Whether whoever asked for a check has stopped waiting for it. */
typedef bool queue_abandoned(const void *context);

typedef struct queue_check_order {
    const char *request;
    bool preview;
    queue_abandoned *abandoned;
    const void *context;
} queue_check_order;

/* Runs `gemflow run --check` in a child, under the limits, and blocks until it ends. Only a few
 * run at once: others wait their turn, and DB_LIMIT comes if too many wait. One that is abandoned
 * gives up its place, or is killed. */
db_code queue_check(queue *jobs, const queue_check_order *order, queue_check_result *result,
                    db_error *error);

/* ---- For /health and /metrics ---- */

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

db_code queue_describe(queue *jobs, queue_state *state, db_error *error);

#endif
