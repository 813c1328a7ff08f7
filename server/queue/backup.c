/* A backup is a data folder, made without stopping or locking the daemon.
 *
 * The database is copied as of one moment, and then the files that it names. Uploads and the
 * folders of ended jobs never change, though they may be deleted meanwhile; then they are deleted
 * from the copy too. The folder of a running job does change, so the copy has that job queued. */
#include "server/common/commands.h"

#include "api/job_folder.h"
#include "server/common/flags.h"
#include "server/queue/disk.h"
#include "server/queue/folder.h"
#include "server/queue/queue.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct backup {
    const char *source;
    char target[PATH_MAX]; /* the destination, without links or dots: rename() takes neither */
    char draft[PATH_MAX];  /* renamed to the target once it is whole */
    db *live, *copy;
    size_t uploads;
} backup;

static bool join_three(char path[PATH_MAX], const char *root, const char *part, const char *name)
{
    char parent[PATH_MAX];
    return disk_join(parent, root, part) && disk_join(path, parent, name);
}

/* ---- Jobs ---- */

/* The worker of a job that was just cancelled in Slurm may still rename a file away. */
static bool copy_entry(void *target, const char *folder_path, const char *name)
{
    char from[PATH_MAX];
    char to[PATH_MAX];
    return disk_join(from, folder_path, name) && disk_join(to, target, name) &&
           (disk_copy(from, to) || errno == ENOENT);
}

static service_code forget_job(backup *work, const char *id, service_error *error)
{
    char study[DB_ID_SIZE] = "";
    db_ids deleted = {0};
    service_code code = db_job_study(work->copy, id, study, error);
    if (code == SERVICE_OK)
        code = study[0] ? db_delete(work->copy, DB_STUDY, study, &deleted, error)
                        : db_delete(work->copy, DB_JOB, id, &deleted, error);
    free(deleted.items);
    return code == SERVICE_NOT_FOUND ? SERVICE_OK : code;
}

/* A job's row goes before its files, so if the row is there afterwards the copy is whole. */
static service_code copy_job(backup *work, const char *id, service_error *error)
{
    char from[PATH_MAX];
    char to[PATH_MAX];
    if (!join_three(from, work->source, FOLDER_JOBS, id) ||
        !join_three(to, work->draft, FOLDER_JOBS, id) || !disk_make_folder(to) ||
        (!disk_list(from, copy_entry, to) && errno != ENOENT))
        return service_fail_errno(error, "copy job %s", id);
    char study[DB_ID_SIZE];
    const service_code code = db_job_study(work->live, id, study, error);
    return code == SERVICE_NOT_FOUND ? forget_job(work, id, error) : code;
}

/* ---- Uploads ---- */

static bool copy_from_uploads(const backup *work, const char *name)
{
    char from[PATH_MAX];
    char to[PATH_MAX];
    return join_three(from, work->source, FOLDER_UPLOADS, name) &&
           join_three(to, work->draft, FOLDER_UPLOADS, name) && disk_copy(from, to);
}

static service_code copy_upload(backup *work, const char *id, service_error *error)
{
    const job_label label = job_upload_label(id);
    if (copy_from_uploads(work, id) && (copy_from_uploads(work, label.file) || errno == ENOENT)) {
        work->uploads++;
        return SERVICE_OK;
    }
    service_error kept;
    const bool missing = errno == ENOENT;
    const service_code code = service_fail_errno(error, "copy upload %s", id);
    return missing && db_delete_upload(work->copy, id, INT64_MAX, &kept) == SERVICE_OK ? SERVICE_OK
                                                                                       : code;
}

/* ---- The whole ---- */

static service_code copy_each(backup *work, db_selection selection, const char *part,
                              service_code copy_one(backup *, const char *, service_error *),
                              service_error *error)
{
    char path[PATH_MAX];
    if (!disk_join(path, work->draft, part) || !disk_make_folder(path))
        return service_fail_errno(error, "write to %s", work->draft);
    db_ids ids;
    service_code code = db_select(work->copy, selection, 0, &ids, error);
    for (size_t i = 0; code == SERVICE_OK && i < ids.count; i++)
        code = copy_one(work, ids.items[i], error);
    free(ids.items);
    return code;
}

static service_code fill_draft(backup *work, int64_t *job_count, service_error *error)
{
    char path[PATH_MAX];
    int64_t counts[DB_STATUS_COUNT];
    if (!disk_join(path, work->draft, FOLDER_DATABASE))
        return service_fail_errno(error, "write to %s", work->draft);
    if (db_copy(work->live, path, error) ||
        folder_open_database(work->draft, true, &work->copy, error) ||
        db_reset_unfinished(work->copy, error) ||
        copy_each(work, DB_ENDED_JOBS, FOLDER_JOBS, copy_job, error) ||
        copy_each(work, DB_UPLOADS, FOLDER_UPLOADS, copy_upload, error) ||
        db_count_jobs(work->copy, counts, error))
        return error->code;
    for (int status = 0; status < DB_STATUS_COUNT; status++)
        *job_count += counts[status];
    return SERVICE_OK;
}

static service_code publish(const char *draft, const char *destination, service_error *error)
{
    const int disk = open(draft, O_RDONLY | O_CLOEXEC);
    const bool done =
        disk >= 0 && syncfs(disk) == 0 && rename(draft, destination) == 0 && syncfs(disk) == 0;
    const service_code code =
        done ? SERVICE_OK : service_fail_errno(error, "write %s", destination);
    if (disk >= 0)
        close(disk);
    return code;
}

static bool refuse_entry(void *context, const char *folder_path, const char *name)
{
    (void)context, (void)folder_path, (void)name;
    return false;
}

static service_code make_draft(backup *work, const char *destination, service_error *error)
{
    if (access(destination, F_OK) == 0 && !disk_list(destination, refuse_entry, NULL))
        return service_fail(error, SERVICE_CONFLICT, "%s exists and is not an empty folder",
                            destination);
    if (!disk_make_folder(destination) || !realpath(destination, work->target))
        return service_fail_errno(error, "make %s", destination);
    /* It is gone until there is a whole backup to put there. What cannot go cannot be replaced. */
    if (rmdir(work->target) != 0)
        return service_fail(error, SERVICE_FAILED,
                            "cannot replace %s (%s): name a new folder inside it", destination,
                            errno == EBUSY ? "it is a mount point" : strerror(errno));
    if (snprintf(work->draft, PATH_MAX, "%s.partial-XXXXXX", work->target) >= PATH_MAX ||
        !mkdtemp(work->draft))
        return service_fail_errno(error, "make a folder beside %s", destination);
    return SERVICE_OK;
}

static service_code back_up(const char *source, const char *destination, service_error *error)
{
    char path[PATH_MAX];
    if (!disk_join(path, source, FOLDER_DATABASE) || access(path, R_OK) != 0)
        return service_fail_errno(error, "read a data folder at %s", source);
    backup work = {.source = source};
    if (folder_open_database(source, false, &work.live, error) ||
        make_draft(&work, destination, error)) {
        db_close(work.live);
        return error->code;
    }
    int64_t job_count = 0;
    service_code code = fill_draft(&work, &job_count, error);
    db_close(work.copy);
    db_close(work.live);
    if (code == SERVICE_OK)
        code = publish(work.draft, work.target, error);
    if (code)
        disk_remove(work.draft);
    else
        printf("backed up %lld job%s and %zu upload%s to %s\n", (long long)job_count,
               job_count == 1 ? "" : "s", work.uploads, work.uploads == 1 ? "" : "s", destination);
    return code;
}

/* ---- The command ---- */

typedef struct backup_options {
    const char *source, *destination;
} backup_options;

static const flag FLAGS[] = {
    {.name = "Options:"},
    {"--data", "DIR", FLAG_TEXT, offsetof(backup_options, source), 0, "the folder to copy"},
    {"--out", "DIR", FLAG_TEXT, offsetof(backup_options, destination), 0,
     "another way to give DESTINATION"},
};

static const flag_table TABLE = {
    .command = "backup",
    .operand = "destination",
    .opening =
        "Usage: gemflow backup [--data DIR] DESTINATION\n\n"
        "Copies a data folder to the new folder DESTINATION, also while a daemon serves it.\n"
        "To restore, run: gemflow serve --data DESTINATION",
    .flags = FLAGS,
    .count = API_COUNT(FLAGS)};

int backup_command(int argc, char **argv)
{
    const backup_options defaults = {.source = queue_default_options().data};
    backup_options options = defaults;
    flag_line line;
    if (!flags_parse(&TABLE, argc, argv, &defaults, &options, &line))
        return 2;
    if (line.help)
        return 0;
    if (!line.operand == !options.destination) {
        flags_refuse(&TABLE, "name one destination");
        return 2;
    }
    signal(SIGXFSZ, SIG_IGN);
    service_error error;
    if (back_up(options.source, line.operand ? line.operand : options.destination, &error) ==
        SERVICE_OK)
        return 0;
    fprintf(stderr, "gemflow backup: %s\n", error.message);
    return 1;
}
