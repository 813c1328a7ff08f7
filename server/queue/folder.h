/* The data folder. Its format version is that of its database.
 *
 *     gemflow.db     the queue, events and summaries; with SQLite's -wal and -shm beside it
 *     jobs/ID/       a job's folder (api/job_folder.h), from when the job first starts
 *     uploads/ID     a file, under its SHA-256; ID.name has its name, for workers
 *     scratch/       uploads and previews in the making
 *     gemflow.lock   locked by the daemon
 *     reserve        a megabyte that is given up, piece by piece, when the disk fills, so that jobs
 *                    can still be ended and deleted */
#ifndef SERVER_QUEUE_FOLDER_H
#define SERVER_QUEUE_FOLDER_H

#include "db/write.h"

#include <limits.h>
#include <pthread.h>

#define FOLDER_DATABASE "gemflow.db"
#define FOLDER_JOBS "jobs"
#define FOLDER_UPLOADS "uploads"

typedef struct folder {
    char root[PATH_MAX], jobs[PATH_MAX], uploads[PATH_MAX], scratch[PATH_MAX]; /* absolute */
    db *store;
    int lock;
    pthread_mutex_t reserve_lock;
    bool reserved;
} folder;

/* Makes it if need be, locks it, and opens or migrates its database. NULL on failure. */
folder *folder_open(const char *path, service_error *error);
void folder_close(folder *data);

/* The database of the folder at `path`, without its lock. */
service_code folder_open_database(const char *path, bool writable, db **store,
                                  service_error *error);

void folder_job_path(const folder *data, const char *id, char path[PATH_MAX]);

/* Makes an empty file in scratch/ and returns its descriptor, or -1. */
int folder_scratch_file(const folder *data, char path[PATH_MAX], service_error *error);

int64_t folder_free_bytes(const folder *data);

/* SERVICE_DISK_FULL unless there is room for new work. Takes back a reserve that was given up. */
service_code folder_check_room(folder *data, service_error *error);

/* Ending jobs may take half the reserve. The rest is for cancelling and deleting. */
typedef enum folder_need { FOLDER_FOR_ENDING, FOLDER_FOR_CLIENT } folder_need;

/* True if a write that has been tried `tries` times, the last ending in `code`, should be tried
 * again. Only a piece of the reserve goes at a time, as whatever filled the disk takes the rest. */
bool folder_make_room(folder *data, folder_need need, service_code code, int tries);

#endif
