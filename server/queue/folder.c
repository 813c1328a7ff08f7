#include "server/queue/folder.h"

#include "server/common/embed.h"
#include "server/queue/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

#define SCRATCH_PREFIX "gemflow-"

enum {
    RESERVE_BYTES = 1 << 20,
    RESERVE_PIECE_BYTES = 1 << 15,
    LEAST_FREE_BYTES = 1 << 20,
    LONGEST_INNER_PATH = 256,
    /* A daemon that was just killed may take a moment to let go of the lock. */
    LOCK_TRIES = 50,
    LOCK_PAUSE_MICROSECONDS = 20000
};

service_code folder_open_database(const char *path, bool writable, db **store, service_error *error)
{
    char file[PATH_MAX];
    size_t count = 0;
    const embed_file *files = embed_list("db/migrations/", &count);
    const char **texts = calloc(count, sizeof *texts);
    if (!texts || !disk_join(file, path, FOLDER_DATABASE)) {
        free(texts);
        return service_fail_errno(error, "open the database in %s", path);
    }
    for (size_t i = 0; i < count; i++)
        texts[i] = files[i].data;
    const db_schema schema = {texts, (int)count};
    const service_code code = db_open(file, schema, writable, store, error);
    free(texts);
    return code;
}

static service_code take_lock(folder *data, service_error *error)
{
    char path[PATH_MAX];
    disk_join(path, data->root, "gemflow.lock");
    data->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0640);
    if (data->lock < 0)
        return service_fail_errno(error, "write to the data folder %s", data->root);
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    for (int i = 0; i < LOCK_TRIES; i++) {
        if (fcntl(data->lock, F_SETLK, &whole) == 0)
            return SERVICE_OK;
        if (errno != EAGAIN && errno != EACCES)
            return service_fail_errno(error, "lock the data folder %s", data->root);
        usleep(LOCK_PAUSE_MICROSECONDS);
    }
    fcntl(data->lock, F_GETLK, &whole);
    return service_fail(
        error, SERVICE_CONFLICT,
        "the data folder %s is already in use by another gemflow daemon (process %d)", data->root,
        (int)whole.l_pid);
}

static bool remove_leftover(void *context, const char *scratch, const char *name)
{
    (void)context;
    char path[PATH_MAX];
    return strncmp(name, SCRATCH_PREFIX, strlen(SCRATCH_PREFIX)) != 0 ||
           (disk_join(path, scratch, name) && disk_remove(path));
}

static bool make_part(const folder *data, char path[PATH_MAX], const char *name)
{
    return disk_join(path, data->root, name) && disk_make_folder(path);
}

static service_code set_up(folder *data, const char *path, service_error *error)
{
    if (!disk_make_folder(path) || !realpath(path, data->root))
        return service_fail_errno(error, "make the data folder %s", path);
    if (strlen(data->root) > PATH_MAX - LONGEST_INNER_PATH)
        return service_fail(error, SERVICE_FAILED, "the path of the data folder is too long");
    if (take_lock(data, error) || folder_open_database(data->root, true, &data->store, error))
        return error->code;
    if (!make_part(data, data->jobs, FOLDER_JOBS) ||
        !make_part(data, data->uploads, FOLDER_UPLOADS) ||
        !make_part(data, data->scratch, "scratch") ||
        !disk_list(data->scratch, remove_leftover, NULL) || !disk_sync(data->root))
        return service_fail_errno(error, "set up the data folder %s", data->root);
    service_error no_room; /* a daemon on a full disk still serves what it has */
    folder_check_room(data, &no_room);
    return SERVICE_OK;
}

folder *folder_open(const char *path, service_error *error)
{
    folder *data = calloc(1, sizeof *data);
    if (!data) {
        service_fail_errno(error, "open the data folder");
        return NULL;
    }
    data->lock = -1;
    pthread_mutex_init(&data->reserve_lock, NULL);
    if (set_up(data, path, error) == SERVICE_OK)
        return data;
    folder_close(data);
    return NULL;
}

void folder_close(folder *data)
{
    if (!data)
        return;
    db_close(data->store);
    if (data->lock >= 0)
        close(data->lock);
    pthread_mutex_destroy(&data->reserve_lock);
    free(data);
}

void folder_job_path(const folder *data, const char *id, char path[PATH_MAX])
{
    disk_join(path, data->jobs, id);
}

int folder_scratch_file(const folder *data, char path[PATH_MAX], service_error *error)
{
    disk_join(path, data->scratch, SCRATCH_PREFIX "XXXXXX");
    const int file = mkostemp(path, O_CLOEXEC);
    if (file < 0)
        service_fail_errno(error, "make a file in the data folder");
    return file;
}

/* ---- Room on the disk ---- */

int64_t folder_free_bytes(const folder *data)
{
    struct statvfs disk;
    if (statvfs(data->root, &disk) != 0 || disk.f_blocks == 0)
        return INT64_MAX; /* a file system that does not say */
    return (int64_t)(disk.f_bavail * disk.f_frsize);
}

static bool make_reserve(const folder *data)
{
    char path[PATH_MAX];
    disk_join(path, data->root, "reserve");
    const int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0640);
    if (file < 0)
        return false;
    const int cause = posix_fallocate(file, 0, RESERVE_BYTES);
    close(file);
    return cause != ENOSPC && cause != EDQUOT;
}

service_code folder_check_room(folder *data, service_error *error)
{
    const int64_t free_bytes = folder_free_bytes(data);
    pthread_mutex_lock(&data->reserve_lock);
    if (!data->reserved && free_bytes >= RESERVE_BYTES + LEAST_FREE_BYTES)
        data->reserved = make_reserve(data);
    const bool room = data->reserved && free_bytes >= LEAST_FREE_BYTES;
    pthread_mutex_unlock(&data->reserve_lock);
    if (room)
        return SERVICE_OK;
    return service_fail(error, SERVICE_DISK_FULL,
                        "the disk is full: the data folder has %" PRId64
                        " kB of space left; delete jobs or free some space",
                        free_bytes / 1000);
}

bool folder_make_room(folder *data, folder_need need, service_code code, int tries)
{
    if (code != SERVICE_DISK_FULL)
        return false;
    if (tries == 1)
        return true; /* the failure made the database try to reuse its log */
    char path[PATH_MAX];
    disk_join(path, data->root, "reserve");
    const off_t kept = need == FOLDER_FOR_ENDING ? RESERVE_BYTES / 2 : 0;
    struct stat reserve;
    pthread_mutex_lock(&data->reserve_lock);
    const bool given = stat(path, &reserve) == 0 && reserve.st_size >= kept + RESERVE_PIECE_BYTES &&
                       truncate(path, reserve.st_size - RESERVE_PIECE_BYTES) == 0;
    data->reserved = data->reserved && !given;
    pthread_mutex_unlock(&data->reserve_lock);
    return given;
}
