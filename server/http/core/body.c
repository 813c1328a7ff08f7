#include "server/http/core/body.h"

#include "server/http/core/problem.h"
#include "server/http/core/query.h"
#include "server/http/core/route.h"

#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

enum {
    SMALL_BODY = 16 * 1024,      /* all that is taken from a caller who may be a stranger */
    LIGHT_DOCUMENT = 1024 * 1024 /* parsed bytes that need not wait for heavier documents */
};

static bool has_prefix(const char *text, const char *prefix)
{
    return text && strncasecmp(text, prefix, strlen(prefix)) == 0;
}

static bool fits(const exchange *call, size_t size, char excess[BODY_EXCESS_SIZE])
{
    const http_options *options = &call->server->options;
    size_t limit = SMALL_BODY;
    const char *what = "body", *flag = "for this route";
    if (call->route->body == BODY_JSON) {
        limit = options->max_body;
        flag = "(--max-body); large meshes and fields can be uploaded as files";
    } else if (call->route->body == BODY_FILE) {
        limit = options->max_upload;
        what = "upload";
        flag = "(--max-upload)";
    }
    if (!limit || size <= limit)
        return true;
    snprintf(excess, BODY_EXCESS_SIZE, "the %s is larger than the limit of %zu bytes %s", what,
             limit, flag);
    return false;
}

bool body_begin(exchange *call)
{
    const char *length = exchange_header(call, "Content-Length");
    const char *encoding = exchange_header(call, "Content-Encoding");
    char excess[BODY_EXCESS_SIZE];
    if (length && !fits(call, (size_t)query_digits(length), excess))
        return problem(call, MHD_HTTP_CONTENT_TOO_LARGE, "%s", excess);
    if (call->route->body == BODY_NONE)
        return true;
    if (encoding && strcasecmp(encoding, "identity") != 0)
        return problem(call, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE,
                       "send the body as it is, not with Content-Encoding \"%.64s\"", encoding);
    if (call->route->body != BODY_FILE) {
        call->body = spool_create(queue_scratch_folder(call->server->jobs), NULL, NULL);
        return call->body || problem_no_memory(call);
    }
    if (has_prefix(exchange_header(call, "Content-Type"), "multipart/"))
        return problem(
            call, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE,
            "the body must be the file itself, not a form: use curl --data-binary @FILE");
    return problem_unless_ok(call,
                             queue_upload_begin(call->server->jobs, &call->upload, &call->error));
}

/* An upper estimate of what jansson allocates for a text: "{}," takes 80 times its length. Bytes
 * count wherever they stand, so that it holds for any encoding and for broken JSON. */
static size_t parsed_size(const char *text, size_t size)
{
    static const unsigned char cost[256] = {
        ['{'] = 240, ['['] = 112, [','] = 48, [':'] = 96, ['"'] = 24,
    };
    size_t total = size;
    for (size_t k = 0; k < size; k++)
        total += cost[(unsigned char)text[k]];
    return total;
}

bool body_receive(exchange *call, const char *data, size_t size, char excess[BODY_EXCESS_SIZE])
{
    call->received += size;
    if (!fits(call, call->received, excess))
        return false;
    if (call->body) {
        call->parsed_size += parsed_size(data, size);
        fwrite(data, 1, size, spool_stream(call->body));
    } else if (call->upload && !call->status) {
        problem_unless_ok(call, queue_upload_write(call->upload, data, size, &call->error));
    }
    return true;
}

static void parse_and_use(exchange *call, const char *text, size_t size, size_t weight,
                          body_user *use, void *context)
{
    if (weight <= LIGHT_DOCUMENT)
        weight = 0;
    semaphore_enter(&call->server->parsing, weight);
    document_error error;
    errno = 0; /* jansson reports a lack of memory as a syntax error */
    json_t *document = document_parse(text, size, &error);
    if (document)
        use(call, document, context);
    else if (errno == ENOMEM)
        problem_no_memory(call);
    else if (call->route->body == BODY_CREDENTIALS) /* the cause might quote the token */
        problem(call, MHD_HTTP_BAD_REQUEST, "the body must be {\"token\": \"...\"}");
    else
        problem_syntax(call, &error);
    json_decref(document);
    if (weight)
        malloc_trim(0);
    semaphore_leave(&call->server->parsing, weight);
}

void body_use_json(exchange *call, body_user *use, void *context)
{
    int failure = spool_finish(call->body);
    if (failure) {
        problem_errno(call, failure, "store the body");
        return;
    }
    const char *text = spool_map(call->body);
    if (!text) {
        problem_no_memory(call);
        return;
    }
    size_t size = spool_size(call->body), limit = call->server->options.max_parsed;
    size_t weight = call->parsed_size;
    if (limit && weight > limit)
        problem(call, MHD_HTTP_CONTENT_TOO_LARGE,
                "the body has so many values that it would take %zu bytes of memory, above the "
                "limit of %zu (--max-parsed); large meshes and fields can be uploaded as files",
                weight, limit);
    else
        parse_and_use(call, text, size, weight, use, context);
    spool_destroy(call->body);
    call->body = NULL;
}

void body_use_stored(exchange *call, db_kind kind, body_user *use, void *context)
{
    char *text = NULL;
    if (problem_unless_ok(call,
                          db_get_request(call->server->store, kind, call->id, &text, &call->error)))
        parse_and_use(call, text, strlen(text), parsed_size(text, strlen(text)), use, context);
    free(text);
}
