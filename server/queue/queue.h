/* The daemon behind HTTP: the data folder, the queue, and the scheduler that feeds the workers.
 *
 * Read through queue_db() and db/db.h; change things here. Between queue_open() and queue_close()
 * every function may be called from any thread. A change is on disk when its function returns,
 * which takes a few milliseconds. */
#ifndef SERVER_QUEUE_QUEUE_H
#define SERVER_QUEUE_QUEUE_H

#include "db/db.h"
#include "server/queue/options.h"
#include "server/queue/status.h"

#include <limits.h>

typedef struct queue queue;

queue_options queue_default_options(void);

/* ---- Life ---- */

/* Checks the options; makes, locks and migrates the data folder. Ignores SIGPIPE and SIGXFSZ. */
service_code queue_open(const queue_options *options, queue **opened, service_error *error);

/* Takes up unfinished jobs and starts the scheduler. Its threads block all signals. */
service_code queue_start(queue *jobs, queue_listener *listener, void *context,
                         service_error *error);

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

service_code queue_submit(queue *jobs, const db_new_job *job, const char *key, db_receipt *receipt,
                          service_error *error);

/* All of it or nothing. */
service_code queue_submit_study(queue *jobs, const db_new_study *study, const char *key,
                                db_receipt *receipt, service_error *error);

/* On return it has ended. One that had ended before stays as it was, and that is SERVICE_OK too. */
service_code queue_cancel(queue *jobs, db_kind kind, const char *id, service_error *error);

/* Stops it and removes it with its files. A study's member gives SERVICE_CONFLICT. */
service_code queue_delete(queue *jobs, db_kind kind, const char *id, service_error *error);

/* ---- Uploads, streamed to disk ---- */

enum { QUEUE_UPLOAD_ID_SIZE = 65 }; /* the SHA-256 in hexadecimal, and a NUL */

typedef struct queue_upload queue_upload;

service_code queue_upload_begin(queue *jobs, queue_upload **upload, service_error *error);
service_code queue_upload_write(queue_upload *upload, const void *data, size_t size,
                                service_error *error);
service_code queue_upload_finish(queue_upload *upload, const char *name,
                                 char id[QUEUE_UPLOAD_ID_SIZE], service_error *error);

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

typedef struct queue_check_options {
    const char *request;
    bool preview;
    queue_abandoned *abandoned;
    const void *context;
} queue_check_options;

/* Runs `gemflow run --check` in a child, under the limits, and blocks until it ends. Only a few
 * run at once: others wait their turn, and SERVICE_LIMIT comes if too many wait. One that is
 * abandoned gives up its place, or is killed. */
service_code queue_check(queue *jobs, const queue_check_options *options,
                         queue_check_result *result, service_error *error);

/* ---- For /health and /metrics ---- */

service_code queue_describe(queue *jobs, queue_state *state, service_error *error);

#endif
