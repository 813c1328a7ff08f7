#include "server/http/core/spool.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MEMORY_LIMIT = 128 * 1024, BETWEEN_QUESTIONS = 4 * 1024 * 1024 };

struct spool {
    const char *folder;
    spool_wanted *wanted;
    const void *context;
    FILE *stream;
    char *memory; /* [capacity]; NULL once there is a file */
    size_t capacity;
    int file; /* or -1 */
    void *mapping;
    size_t size, position;
    int failure;
};

static bool write_all(int file, const char *data, size_t size, size_t offset)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = pwrite(file, data + done, size - done, (off_t)(offset + done));
        if (count < 0)
            return false;
        done += (size_t)count;
    }
    return true;
}

static bool move_to_file(spool *bytes)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/spool-XXXXXX", bytes->folder);
    bytes->file = mkostemp(path, O_CLOEXEC);
    if (bytes->file < 0)
        return false;
    unlink(path);
    if (!write_all(bytes->file, bytes->memory, bytes->size, 0))
        return false;
    free(bytes->memory);
    bytes->memory = NULL;
    return true;
}

static bool write_to_memory(spool *bytes, const char *data, size_t size)
{
    size_t end = bytes->position + size;
    if (end >= bytes->capacity) {
        size_t capacity = 2 * end < MEMORY_LIMIT ? 2 * end + 1 : MEMORY_LIMIT;
        char *grown = realloc(bytes->memory, capacity);
        if (!grown)
            return false;
        bytes->memory = grown;
        bytes->capacity = capacity;
    }
    memcpy(bytes->memory + bytes->position, data, size);
    return true;
}

static bool store(spool *bytes, const char *data, size_t size)
{
    if (bytes->file < 0 && bytes->position + size < MEMORY_LIMIT)
        return write_to_memory(bytes, data, size);
    bool ask = bytes->position % BETWEEN_QUESTIONS + size >= BETWEEN_QUESTIONS;
    if (ask && bytes->wanted && !bytes->wanted(bytes->context)) {
        errno = ECANCELED;
        return false;
    }
    return (bytes->file >= 0 || move_to_file(bytes)) &&
           write_all(bytes->file, data, size, bytes->position);
}

static ssize_t stream_write(void *cookie, const char *data, size_t size)
{
    spool *bytes = cookie;
    if (!bytes->failure && !store(bytes, data, size))
        bytes->failure = errno;
    if (bytes->failure) {
        errno = bytes->failure;
        return 0;
    }
    bytes->position += size;
    if (bytes->position > bytes->size)
        bytes->size = bytes->position;
    return (ssize_t)size;
}

static int stream_seek(void *cookie, off64_t *offset, int whence)
{
    spool *bytes = cookie;
    if (whence != SEEK_SET)
        *offset += (off64_t)(whence == SEEK_END ? bytes->size : bytes->position);
    if (*offset < 0 || (size_t)*offset > bytes->size) {
        errno = EINVAL;
        return -1;
    }
    bytes->position = (size_t)*offset;
    return 0;
}

spool *spool_create(const char *folder, spool_wanted *wanted, const void *context)
{
    spool *bytes = malloc(sizeof *bytes);
    if (!bytes)
        return NULL;
    *bytes = (spool){.folder = folder, .wanted = wanted, .context = context, .file = -1};
    cookie_io_functions_t io = {.write = stream_write, .seek = stream_seek};
    bytes->stream = fopencookie(bytes, "w", io);
    if (!bytes->stream) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

void spool_destroy(spool *bytes)
{
    if (!bytes)
        return;
    fclose(bytes->stream);
    if (bytes->mapping)
        munmap(bytes->mapping, bytes->size);
    if (bytes->file >= 0)
        close(bytes->file);
    free(bytes->memory);
    free(bytes);
}

FILE *spool_stream(spool *bytes)
{
    return bytes->stream;
}

int spool_finish(spool *bytes)
{
    fflush(bytes->stream);
    return bytes->failure;
}

size_t spool_size(const spool *bytes)
{
    return bytes->size;
}

ssize_t spool_read(const spool *bytes, size_t offset, char *buffer, size_t size)
{
    if (offset >= bytes->size)
        return 0;
    if (size > bytes->size - offset)
        size = bytes->size - offset;
    if (bytes->file >= 0)
        return pread(bytes->file, buffer, size, (off_t)offset);
    memcpy(buffer, bytes->memory + offset, size);
    return (ssize_t)size;
}

const char *spool_map(spool *bytes)
{
    if (bytes->file < 0)
        return bytes->memory ? bytes->memory : "";
    if (!bytes->mapping) {
        void *mapping = mmap(NULL, bytes->size, PROT_READ, MAP_PRIVATE, bytes->file, 0);
        bytes->mapping = mapping == MAP_FAILED ? NULL : mapping;
    }
    return bytes->mapping;
}
