#include "server/http/core/problem.h"

#include "server/common/log.h"
#include "server/http/core/response.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

json_t *problem_document(unsigned status, const char *detail)
{
    return json_pack("{s:s, s:s, s:i, s:o}", "type", "about:blank", "title",
                     MHD_get_reason_phrase_for(status), "status", (int)status, "detail",
                     document_string(detail));
}

/* Takes over `members`, which go into the document, and may be NULL. */
static bool send_problem(exchange *call, unsigned status, const char *detail, json_t *members)
{
    json_t *document = problem_document(status, detail);
    json_object_update_new(document, members);
    char *text = document ? document_text(document, DOCUMENT_INDENTED) : NULL;
    json_decref(document);
    struct MHD_Response *response = NULL;
    if (text) {
        size_t length = strlen(text);
        text[length] = '\n';
        response = MHD_create_response_from_buffer(length + 1, text, MHD_RESPMEM_MUST_COPY);
    }
    free(text);
    if (!response_give(call, status, MEDIA_PROBLEM, response))
        return false;
    if (status >= MHD_HTTP_INTERNAL_SERVER_ERROR)
        log_line(LOG_LEVEL_ERROR, "%s", detail);
    if (status == MHD_HTTP_TOO_MANY_REQUESTS || status == MHD_HTTP_SERVICE_UNAVAILABLE)
        response_header(call, "Retry-After", "5");
    return false;
}

bool problem(exchange *call, unsigned status, const char *format, ...)
{
    char detail[1024];
    va_list arguments;
    va_start(arguments, format);
    api_format(detail, sizeof detail, format, arguments);
    va_end(arguments);
    return send_problem(call, status, detail, NULL);
}

bool problem_syntax(exchange *call, const document_error *error)
{
    char detail[sizeof error->message + 64];
    snprintf(detail, sizeof detail, "bad JSON at line %d, column %d: %s", error->line,
             error->column, error->message);
    return send_problem(call, MHD_HTTP_BAD_REQUEST, detail,
                        json_pack("{s:i, s:i}", "line", error->line, "column", error->column));
}

bool problem_invalid(exchange *call, json_t *errors)
{
    char *detail = json_array_size(errors) ? request_errors_text(errors, "; ") : NULL;
    if (!detail) {
        json_decref(errors);
        return problem_no_memory(call);
    }
    send_problem(call, MHD_HTTP_UNPROCESSABLE_CONTENT, detail,
                 json_pack("{s:o}", "errors", errors));
    free(detail);
    return false;
}

bool problem_no_memory(exchange *call)
{
    return problem(call, MHD_HTTP_SERVICE_UNAVAILABLE, "the daemon is out of memory");
}

bool problem_errno(exchange *call, int code, const char *action)
{
    if (code == ENOMEM)
        return problem_no_memory(call);
    if (code == ECANCELED)
        return problem(call, MHD_HTTP_SERVICE_UNAVAILABLE,
                       "the answer was given up: the client has left, or the daemon is stopping");
    errno = code;
    return problem_unless_ok(call, service_fail_errno(&call->error, "%s", action));
}

bool problem_results(exchange *call, const api_error *error)
{
    unsigned status = MHD_HTTP_INTERNAL_SERVER_ERROR;
    if (error->cause == API_MISSING)
        status = MHD_HTTP_NOT_FOUND;
    else if (error->cause == API_BAD_OPTION)
        status = MHD_HTTP_BAD_REQUEST;
    return problem(call, status, "%s", error->message);
}

bool problem_unless_ok(exchange *call, service_code code)
{
    static const unsigned statuses[] = {
        [SERVICE_NOT_FOUND] = MHD_HTTP_NOT_FOUND,
        [SERVICE_CONFLICT] = MHD_HTTP_CONFLICT,
        [SERVICE_KEY_REUSED] = MHD_HTTP_UNPROCESSABLE_CONTENT,
        [SERVICE_LIMIT] = MHD_HTTP_TOO_MANY_REQUESTS,
        [SERVICE_DISK_FULL] = MHD_HTTP_INSUFFICIENT_STORAGE,
        [SERVICE_FAILED] = MHD_HTTP_INTERNAL_SERVER_ERROR,
    };
    return code == SERVICE_OK || problem(call, statuses[code], "%s", call->error.message);
}
