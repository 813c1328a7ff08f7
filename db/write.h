/* Opening the database and changing it. Each function is one transaction, and may be called from
 * any thread. Those marked durable survive a power cut once they return. The others survive a
 * crash, and what a power cut takes of them is read again from the jobs' folders. */
#ifndef DB_WRITE_H
#define DB_WRITE_H

#include "db/db.h"

/* ---- Life ---- */

/* The texts of db/migrations, in order. Their count is the format version. */
typedef struct db_schema {
    const char *const *migrations;
    int count;
} db_schema;

/* Makes or migrates the database. A newer or foreign one is refused and left as it is. Unless it is
 * `writable` it is only read, beside a daemon, and its version must be the schema's. */
service_code db_open(const char *path, db_schema schema, bool writable, db **opened,
                     service_error *error);
void db_close(db *store);

/* Writes the database as of one moment to a new file. */
service_code db_copy(db *store, const char *path, service_error *error);

int64_t db_now(void);

/* ---- Lists of ids ---- */

enum { DB_LONGEST_ID = 64 }; /* an upload's */

typedef struct db_ids {
    char (*items)[DB_LONGEST_ID + 1]; /* the caller frees it, also after a failure */
    size_t count;
} db_ids;

typedef enum db_selection {
    DB_ENDED_JOBS,  /* all of them */
    DB_UPLOADS,     /* all of them */
    DB_TRASH,       /* deleted jobs, until db_purge() */
    DB_OLD_JOBS,    /* single jobs that ended before `time` */
    DB_OLD_STUDIES, /* that ended before `time` */
} db_selection;

service_code db_select(db *store, db_selection selection, int64_t time, db_ids *ids,
                       service_error *error);

/* The id of a job's study; empty for a single job. */
service_code db_job_study(db *store, const char *id, char study[DB_ID_SIZE], service_error *error);

/* ---- What clients ask for; all durable ---- */

/* `key` may be NULL. `max_queued` is 0 for no limit, or negative to allow only repeats. */
service_code db_add_job(db *store, const db_new_job *job, const char *key, int64_t max_queued,
                        db_receipt *receipt, service_error *error);
service_code db_add_study(db *store, const db_new_study *study, const char *key, int64_t max_queued,
                          db_receipt *receipt, db_ids *members, service_error *error);

/* `changed` gets the jobs that this call ended or deleted. */
typedef service_code db_action(db *store, db_kind kind, const char *id, db_ids *changed,
                               service_error *error);
db_action db_cancel, db_delete;

service_code db_add_upload(db *store, const char *id, const char *name, int64_t size,
                           service_error *error);

/* SERVICE_CONFLICT if a job names it, or it was uploaded at or after `time`. */
service_code db_delete_upload(db *store, const char *id, int64_t time, service_error *error);

/* Drops what is left of a deleted job. Not durable. */
service_code db_purge(db *store, const char *id, service_error *error);

/* ---- The scheduler's view ---- */

enum { DB_BATCH_SIZE = 48 };

/* A job that has not ended. Jobs wait in lanes: one for each study, and lane 0 for the rest. */
typedef struct db_task {
    int64_t number, lane;
    char id[DB_ID_SIZE], study[DB_ID_SIZE]; /* `study` is empty for a single job */
    char batch[DB_BATCH_SIZE];              /* empty while it waits */
    int place;                              /* its index in the batch */
    bool started;
    int deaths, steps, snapshots;
    double seconds;
} db_task;

/* The first lane after `after` in which a job waits, or -1. */
service_code db_next_lane(db *store, int64_t after, int64_t *lane, service_error *error);

/* Up to `limit` waiting jobs of a lane, oldest first. The caller frees `*tasks`. */
service_code db_waiting_tasks(db *store, int64_t lane, size_t limit, db_task **tasks, size_t *count,
                              service_error *error);

/* The jobs that an executor has. The caller frees `*tasks`. */
service_code db_assigned_tasks(db *store, db_task **tasks, size_t *count, service_error *error);

/* Stores the batch, place, deaths and seconds of each. */
service_code db_save_tasks(db *store, const db_task *tasks, size_t count, bool durable,
                           service_error *error);

/* Says why a job's worker has to be replaced. */
service_code db_note_restart(db *store, int64_t number, const char *reason, service_error *error);

/* Marks a job as running, if it was queued. */
service_code db_start_job(db *store, int64_t number, service_error *error);

typedef struct db_progress {
    const db_event *events; /* steps and snapshots, whose ids are given here */
    size_t count;
    double progress, recovery, mass_error; /* after the last step; unused if there is no step */
    double seconds;
} db_progress;

service_code db_record(db *store, int64_t number, const db_progress *progress,
                       service_error *error);

typedef struct db_ending {
    const char *summary;        /* of a job that succeeded; else NULL */
    const char *error, *errors; /* of one that failed; `errors` may be NULL */
    int exit_status;
} db_ending;

/* A job that has ended before stays as it was. */
service_code db_end_job(db *store, int64_t number, const db_ending *ending, service_error *error);

/* Puts every unfinished job back to where it was when submitted: for a copy without its folders. */
service_code db_reset_unfinished(db *store, service_error *error);

#endif
