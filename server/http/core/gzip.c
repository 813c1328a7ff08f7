#include "server/http/core/gzip.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    BLOCK = 16 * 1024,
    WINDOW_BITS = 14 + 16, /* 16 asks for the gzip wrapper */
    MEMORY_LEVEL = 6       /* with that window, 100 kB of state for each reader */
};

typedef struct packer {
    spool *plain;
    size_t offset;
    z_stream stream;
    bool ended;
    char input[BLOCK];
} packer;

bool gzip_accepted(const char *header)
{
    for (const char *at = header; at && *at; at += strcspn(at, ",")) {
        at += strspn(at, ", \t");
        size_t length = strcspn(at, ",; \t");
        if (length != 4 || strncasecmp(at, "gzip", length) != 0)
            continue;
        const char *quality = memchr(at, '=', strcspn(at, ","));
        return !quality || strtod(quality + 1, NULL) > 0;
    }
    return false;
}

static ssize_t read_packed(void *context, uint64_t position, char *buffer, size_t size)
{
    (void)position;
    packer *pack = context;
    z_stream *stream = &pack->stream;
    if (pack->ended)
        return MHD_CONTENT_READER_END_OF_STREAM;
    stream->next_out = (Bytef *)buffer;
    stream->avail_out = (uInt)size;
    while (stream->avail_out > 0 && !pack->ended) {
        if (stream->avail_in == 0) {
            ssize_t count = spool_read(pack->plain, pack->offset, pack->input, BLOCK);
            if (count < 0)
                return MHD_CONTENT_READER_END_WITH_ERROR;
            pack->offset += (size_t)count;
            stream->next_in = (Bytef *)pack->input;
            stream->avail_in = (uInt)count;
        }
        int status = deflate(stream, stream->avail_in ? Z_NO_FLUSH : Z_FINISH);
        if (status < 0)
            return MHD_CONTENT_READER_END_WITH_ERROR;
        pack->ended = status == Z_STREAM_END;
    }
    return (ssize_t)(size - stream->avail_out);
}

static void free_packer(void *context)
{
    packer *pack = context;
    deflateEnd(&pack->stream);
    spool_destroy(pack->plain);
    free(pack);
}

struct MHD_Response *gzip_response(spool *plain)
{
    packer *pack = calloc(1, sizeof *pack);
    if (!pack)
        return NULL;
    struct MHD_Response *response = NULL;
    if (deflateInit2(&pack->stream, Z_BEST_SPEED, Z_DEFLATED, WINDOW_BITS, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) == Z_OK)
        response = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK, read_packed, pack,
                                                     free_packer);
    if (response)
        pack->plain = plain;
    else
        free_packer(pack);
    return response;
}
