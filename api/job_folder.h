/* A job's folder: all that the daemon and a worker share (docs/results.md has the formats).
 *
 *     gemflow run --job DIR [--files UPLOADS] [--threads N] [--checkpoint-seconds S]
 *                 [--parent PID] [--max-cells N] [--max-steps N] [--max-snapshot-bytes N]
 *                 [--max-unpacked-bytes N] [--lock-seconds W] [--max-stall-seconds L]
 *
 * The daemon makes DIR and writes request.json. The worker writes the rest, and resumes by itself
 * from whatever a crash left. With --parent it is killed when the thread that started it ends, and
 * does not start if PID is not its parent. On SIGTERM or SIGINT it finishes its step, saves a
 * checkpoint and exits with JOB_EXIT_STOPPED. S is 30 by default; 0 saves after every step.
 * It waits up to W seconds (60) for the lock, which a dying worker may still hold. If it then finds
 * an outcome, it exits with the status in that. Messages go to stderr; stdout is not used.
 * With L, it sets the time of the lock file several times in L seconds for as long as it gets on.
 *
 * events.jsonl has one object a line; a last line without its newline does not count yet.
 *
 *     {"type":"step","step":0,"steps":100,"time":0,"progress":0,"recovery":0,"mass_error":0,
 *      "c_min":0,"c_max":0,"wells":{"I1":{"rate":30,"pressure":1,"concentration":1}},
 *      "probes":{"A":{"concentration":0,"pressure":1}}}
 *     {"type":"snapshot","index":0,"step":0,"time":0}
 *
 * A value that does not apply is null. A snapshot's line follows its step's, once it can be read.
 * A resumed worker keeps the whole lines that it finds and appends only those that are missing, so
 * a line's number and offset never change. (After a power cut the file may for a while be shorter
 * than a follower has seen it.)
 *
 * outcome.json comes last, by rename, when the other files are on disk:
 *
 *     {"format":2,"exit_status":0,"summary":{...}}                                  0 or 3
 *     {"format":2,"exit_status":2,"error":"/mesh/file: ...","errors":[{"pointer","detail"}]}
 *
 * To check a request against its mesh and files, with the same --max-* options:
 *
 *     gemflow run CASE.json|- --check [--files UPLOADS] [--preview MESH.bin]
 *
 * prints {"valid":true,"request",...} and exits 0, or {"valid":false,"error","errors"} and exits 2
 * (1 if the input is not at fault). With --files, as with --job, only upload ids are opened. */
#ifndef API_JOB_FOLDER_H
#define API_JOB_FOLDER_H

#include "api/error.h"

#include <jansson.h>
#include <limits.h>
#include <sys/types.h>

#define JOB_FORMAT 2
#define JOB_REQUEST_FILE "request.json"
#define JOB_FORMAT_FILE "format"
#define JOB_LOCK_FILE "lock"
#define JOB_EVENTS_FILE "events.jsonl"
#define JOB_FIELDS_FILE "fields.bin" /* the mesh, the rock and the snapshots: api/results.h */
#define JOB_CHECKPOINT_FILE "checkpoint.bin"
#define JOB_OUTCOME_FILE "outcome.json"

/* UPLOADS/ID.name may hold the name that the upload UPLOADS/ID was given, for messages. */
typedef struct job_label {
    char file[NAME_MAX];
} job_label;

/* "ID.name". */
job_label job_upload_label(const char *id);

typedef enum job_exit {
    JOB_EXIT_DONE = 0,
    JOB_EXIT_FAILED = 1, /* with an outcome, unless the disk took none or the format is newer */
    JOB_EXIT_BAD_INPUT = 2,
    JOB_EXIT_UNMET = 3,   /* done, but an expectation was not met */
    JOB_EXIT_STOPPED = 4, /* by a signal: no outcome; start it again to go on */
    JOB_EXIT_BUSY = 5     /* another worker has the folder; nothing was touched */
} job_exit;

/* "FOLDER/NAME". */
bool job_path(char path[PATH_MAX], const char *folder, const char *name, api_error *error);

/* Fails with API_NEWER if the file `name`, which has this format, is from a later release. */
bool job_accept_format(long long format, const char *name, api_error *error);

/* Fails with API_NEWER on a folder from a later release. One that no worker has used passes. */
bool job_check_format(const char *folder, api_error *error);

/* Takes the folder's lock, which lasts until the returned descriptor is closed or the process
 * ends. Returns -1 on failure, with API_BUSY if another process has it. */
int job_lock(const char *folder, api_error *error);

/* Whether another process holds the lock. Never call it in the process that holds the lock. */
bool job_is_locked(const char *folder);

/* A new reference to the outcome. NULL with API_MISSING if there is none, or only the remains that
 * a power cut left: a worker then makes it again. */
json_t *job_read_outcome(const char *folder, api_error *error);

/* Gets each event, borrowed, and its line without the newline. Returns false to leave that event
 * unread and stop. */
typedef bool job_event_reader(void *context, json_t *event, const char *line, size_t length);

/* Reads the whole lines from `*offset` on, and moves `*offset` past those that were taken. It stops
 * without an error at a missing file, and at a line that is unfinished or damaged. */
bool job_read_events(const char *folder, off_t *offset, job_event_reader *reader, void *context,
                     api_error *error);

#endif
