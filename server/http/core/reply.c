#include "server/http/core/reply.h"

#include "server/http/core/gzip.h"
#include "server/http/core/problem.h"

#include <errno.h>
#include <string.h>

enum { GZIP_FROM = 4096, BLOCK = 32 * 1024 };

void reply_save_as(exchange *call, const char *name)
{
    response_header(call, "Content-Disposition", "attachment; filename=\"gemflow-%s-%s\"", call->id,
                    name);
}

void reply_empty(exchange *call, unsigned status)
{
    response_give(call, status, NULL,
                  MHD_create_response_from_buffer(0, NULL, MHD_RESPMEM_PERSISTENT));
}

void reply_to_nobody(exchange *call)
{
    enum { CLIENT_CLOSED_REQUEST = 499 };
    if (!call->status)
        call->status = CLIENT_CLOSED_REQUEST;
}

static ssize_t read_spool(void *context, uint64_t position, char *buffer, size_t size)
{
    ssize_t count = spool_read(context, position, buffer, size);
    return count > 0 ? count : MHD_CONTENT_READER_END_WITH_ERROR;
}

static void free_spool(void *context)
{
    spool_destroy(context);
}

static struct MHD_Response *plain_response(spool *body)
{
    size_t size = spool_size(body);
    if (size > BLOCK)
        return MHD_create_response_from_callback(size, BLOCK, read_spool, body, free_spool);
    /* A body in memory leaves in one packet with its headers. */
    return MHD_create_response_from_buffer_with_free_callback_cls(size, (void *)spool_map(body),
                                                                  free_spool, body);
}

static bool is_compressed(const char *type)
{
    return strcmp(type, "image/png") == 0 || strcmp(type, "application/zip") == 0 ||
           strcmp(type, "application/pdf") == 0;
}

/* Takes over `body`. */
static bool reply_spool(exchange *call, unsigned status, const char *type, spool *body)
{
    bool packable = spool_size(body) >= GZIP_FROM && !is_compressed(type);
    bool packed = packable && !exchange_is_head(call) &&
                  gzip_accepted(exchange_header(call, "Accept-Encoding"));
    struct MHD_Response *response = packed ? gzip_response(body) : plain_response(body);
    if (!response)
        spool_destroy(body);
    if (!response_give(call, status, type, response))
        return false;
    if (packable)
        response_header(call, "Vary", "Accept-Encoding");
    if (packed)
        response_header(call, "Content-Encoding", "gzip");
    return true;
}

static void withdraw_answer(exchange *call)
{
    if (call->response)
        MHD_destroy_response(call->response);
    call->response = NULL;
    call->status = 0;
}

static bool is_wanted(const void *context)
{
    return !exchange_is_over(context);
}

bool reply_written(exchange *call, unsigned status, const char *type, reply_writer *write,
                   void *context)
{
    if (call->status)
        return false;
    /* With the second folder, results can still be fetched from a daemon whose disk is full. */
    const char *folders[] = {queue_scratch_folder(call->server->jobs), P_tmpdir};
    int failure = ENOSPC;
    for (size_t k = 0; k < API_COUNT(folders) && (failure == ENOSPC || failure == EDQUOT); k++) {
        spool *body = spool_create(folders[k], is_wanted, call);
        if (!body)
            return response_give(call, status, type, NULL);
        write(call, spool_stream(body), context);
        failure = spool_finish(body);
        if (!failure && !call->status)
            return reply_spool(call, status, type, body);
        spool_destroy(body);
        if (failure)
            withdraw_answer(call);
    }
    if (failure)
        problem_errno(call, failure, "write the answer");
    return false;
}

typedef struct span {
    const char *data;
    size_t size;
} span;

static void write_span(exchange *call, FILE *out, void *context)
{
    (void)call;
    const span *bytes = context;
    fwrite(bytes->data, 1, bytes->size, out);
}

bool reply_bytes(exchange *call, const char *type, const char *data, size_t size)
{
    return reply_written(call, MHD_HTTP_OK, type, write_span, &(span){data, size});
}

static void write_document(exchange *call, FILE *out, void *context)
{
    (void)call;
    document_write(out, context, DOCUMENT_COMPACT);
    fputc('\n', out);
}

bool reply_json(exchange *call, unsigned status, json_t *document)
{
    if (!document)
        return problem_no_memory(call);
    bool sent = reply_written(call, status, MEDIA_JSON, write_document, document);
    json_decref(document);
    return sent;
}
