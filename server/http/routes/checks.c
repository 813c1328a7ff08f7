/* Checks of a request against its mesh and files. They run in a child, and queue nothing. */
#include "server/http/routes/handlers.h"

#include "api/job_folder.h"
#include "server/http/core/body.h"
#include "server/http/core/problem.h"
#include "server/http/core/query.h"
#include "server/http/core/reply.h"
#include "server/http/routes/files.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

/* What the parser alone can refuse costs no child. */
static void take_request(exchange *call, const json_t *document, void *context)
{
    char **text = context;
    request *parsed = files_admit_request(call, document);
    if (!parsed)
        return;
    request_destroy(parsed);
    *text = document_text(document, DOCUMENT_COMPACT);
    if (!*text)
        problem_no_memory(call);
}

static void copy_preview(exchange *call, FILE *out, void *context)
{
    const queue_check_result *result = context;
    char block[16 * 1024];
    ssize_t count;
    for (off_t at = 0; (count = pread(result->preview, block, sizeof block, at)) > 0; at += count)
        fwrite(block, 1, (size_t)count, out);
    if (count < 0)
        problem_errno(call, errno, "read the preview");
}

static void reply_refusal(exchange *call, const queue_check_result *result)
{
    json_t *answer = json_loadb(result->output, result->output_size, 0, NULL);
    json_t *errors = json_object_get(answer, "errors");
    const char *cause = json_string_value(json_object_get(answer, "error"));
    if (result->exit_status == JOB_EXIT_BAD_INPUT && json_array_size(errors)) {
        problem_invalid(call, json_incref(errors));
    } else if (result->exit_status < 0) {
        errors = json_array();
        request_add_error(errors, "", result->reason);
        problem_invalid(call, errors);
    } else {
        problem(call, MHD_HTTP_INTERNAL_SERVER_ERROR, "the check failed: %s",
                cause ? cause : result->reason);
    }
    json_decref(answer);
}

static bool has_left(const void *context)
{
    return exchange_client_has_left(context);
}

static void check_in_child(exchange *call, const char *text, bool preview)
{
    queue_check_result result;
    const queue_check_options options = {text, preview, has_left, call};
    service_code code = queue_check(call->server->jobs, &options, &result, &call->error);
    if (!problem_unless_ok(call, code))
        return;
    if (result.abandoned)
        reply_to_nobody(call);
    else if (result.exit_status != JOB_EXIT_DONE)
        reply_refusal(call, &result);
    else if (preview)
        reply_written(call, MHD_HTTP_OK, MEDIA_BINARY, copy_preview, &result);
    else
        reply_bytes(call, MEDIA_JSON, result.output, result.output_size);
    free(result.output);
    if (result.preview >= 0)
        close(result.preview);
}

static void check(exchange *call, bool preview)
{
    /* Browsers log each 4xx as an error, and a form that is being filled in is often invalid. */
    int64_t refusal_status = 0;
    if (!query_integer(call, "problems", MHD_HTTP_OK, MHD_HTTP_OK, &refusal_status))
        return;
    char *text = NULL;
    body_use_json(call, take_request, &text);
    if (text)
        check_in_child(call, text, preview);
    free(text);
    if (refusal_status &&
        (call->status == MHD_HTTP_BAD_REQUEST || call->status == MHD_HTTP_UNPROCESSABLE_CONTENT))
        call->status = MHD_HTTP_OK;
}

void checks_validate(exchange *call)
{
    check(call, false);
}

void checks_preview(exchange *call)
{
    check(call, true);
}
