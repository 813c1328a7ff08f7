/* An upload goes to scratch/ as it arrives, and is renamed to its hash once it is on disk. */
#include "api/job_folder.h"
#include "server/queue/disk.h"
#include "server/queue/queue.h"
#include "server/queue/state.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { BYTES_BETWEEN_CHECKS = 256 << 10 };

struct queue_upload {
    queue *jobs;
    char path[PATH_MAX]; /* empty once renamed */
    int file;
    int64_t size;
    struct sha256_ctx hash;
};

void queue_upload_path(const queue *jobs, const char *id, char path[PATH_MAX])
{
    disk_join(path, jobs->setup.data->uploads, id);
}

service_code queue_upload_begin(queue *jobs, queue_upload **upload, service_error *error)
{
    *upload = NULL;
    if (folder_check_room(jobs->setup.data, error))
        return error->code;
    queue_upload *started = calloc(1, sizeof *started);
    if (!started)
        return service_fail_errno(error, "store the upload");
    started->jobs = jobs;
    sha256_init(&started->hash);
    started->file = folder_scratch_file(jobs->setup.data, started->path, error);
    if (started->file < 0) {
        free(started);
        return error->code;
    }
    *upload = started;
    return SERVICE_OK;
}

/* An upload that is too large gives way before the disk is so full that running jobs fail. */
static service_code append(queue_upload *upload, const void *data, size_t size,
                           service_error *error)
{
    if (!disk_write_all(upload->file, data, size))
        return service_fail_errno(error, "store the upload");
    const bool due = upload->size % BYTES_BETWEEN_CHECKS + (int64_t)size >= BYTES_BETWEEN_CHECKS;
    if (due && folder_check_room(upload->jobs->setup.data, error))
        return service_fail(error, SERVICE_DISK_FULL, "cannot store the upload: the disk is full");
    return SERVICE_OK;
}

static void discard(queue_upload *upload)
{
    if (upload->file >= 0)
        close(upload->file);
    if (upload->path[0])
        unlink(upload->path);
    upload->file = -1;
    upload->path[0] = '\0';
}

service_code queue_upload_write(queue_upload *upload, const void *data, size_t size,
                                service_error *error)
{
    if (append(upload, data, size, error)) {
        discard(upload);
        return error->code;
    }
    sha256_update(&upload->hash, size, data);
    upload->size += (int64_t)size;
    return SERVICE_OK;
}

static service_code put_in_place(queue_upload *upload, const char *name, const char *id,
                                 service_error *error)
{
    const folder *data = upload->jobs->setup.data;
    char path[PATH_MAX];
    if (!disk_join(path, data->uploads, id) || rename(upload->path, path) != 0)
        return service_fail_errno(error, "store the upload");
    upload->path[0] = '\0';
    const job_label label = job_upload_label(id);
    if (!disk_replace(data->uploads, label.file, name) || !disk_sync(data->uploads))
        return service_fail_errno(error, "store the upload");
    return db_add_upload(data->store, id, name, upload->size, error);
}

service_code queue_upload_finish(queue_upload *upload, const char *name,
                                 char id[QUEUE_UPLOAD_ID_SIZE], service_error *error)
{
    uint8_t digest[SHA256_DIGEST_SIZE];
    sha256_digest(&upload->hash, sizeof digest, digest);
    base16_encode_update(id, sizeof digest, digest);
    id[QUEUE_UPLOAD_ID_SIZE - 1] = '\0';
    if (fsync(upload->file) != 0)
        return service_fail_errno(error, "store the upload");
    pthread_mutex_lock(&upload->jobs->upload_lock);
    const service_code code = put_in_place(upload, name, id, error);
    pthread_mutex_unlock(&upload->jobs->upload_lock);
    return code;
}

void queue_upload_free(queue_upload *upload)
{
    if (!upload)
        return;
    discard(upload);
    free(upload);
}
