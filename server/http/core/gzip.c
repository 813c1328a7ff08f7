#include "server/http/core/gzip.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

enum {
    BLOCK = 16 * 1024,
    WINDOW_BITS = 14 + 16, /* 16 asks for the gzip wrapper */
    MEMORY_LEVEL = 6       /* with that window, 100 kB of state for each reader */
};

typedef struct compressor {
    spool *plain;
    size_t offset;
    z_stream stream;
    bool ended;
    char input[BLOCK];
} compressor;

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
    compressor *gzip = context;
    z_stream *stream = &gzip->stream;
    if (gzip->ended)
        return MHD_CONTENT_READER_END_OF_STREAM;
    stream->next_out = (Bytef *)buffer;
    stream->avail_out = (uInt)size;
    while (stream->avail_out > 0 && !gzip->ended) {
        if (stream->avail_in == 0) {
            ssize_t count = spool_read(gzip->plain, gzip->offset, gzip->input, BLOCK);
            if (count < 0)
                return MHD_CONTENT_READER_END_WITH_ERROR;
            gzip->offset += (size_t)count;
            stream->next_in = (Bytef *)gzip->input;
            stream->avail_in = (uInt)count;
        }
        int status = deflate(stream, stream->avail_in ? Z_NO_FLUSH : Z_FINISH);
        if (status < 0)
            return MHD_CONTENT_READER_END_WITH_ERROR;
        gzip->ended = status == Z_STREAM_END;
    }
    return (ssize_t)(size - stream->avail_out);
}

static void free_compressor(void *context)
{
    compressor *gzip = context;
    deflateEnd(&gzip->stream);
    spool_destroy(gzip->plain);
    free(gzip);
}

struct MHD_Response *gzip_response(spool *plain)
{
    compressor *gzip = calloc(1, sizeof *gzip);
    if (!gzip)
        return NULL;
    struct MHD_Response *response = NULL;
    if (deflateInit2(&gzip->stream, Z_BEST_SPEED, Z_DEFLATED, WINDOW_BITS, MEMORY_LEVEL,
                     Z_DEFAULT_STRATEGY) == Z_OK)
        response = MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, BLOCK, read_packed, gzip,
                                                     free_compressor);
    if (response)
        gzip->plain = plain;
    else
        free_compressor(gzip);
    return response;
}
