#include "server/http/routes/files.h"

#include "server/http/core/problem.h"
#include "server/http/core/query.h"
#include "server/http/core/reply.h"

#include <stdlib.h>
#include <string.h>

enum { LONGEST_NAME = 255 };

static bool reply_file(exchange *call, unsigned status, const char *id)
{
    int64_t size;
    char *name = NULL;
    service_error error;
    service_code code = db_get_upload(call->server->store, id, &size, &name, &error);
    bool sent =
        problem_unless_ok(call, code, &error) &&
        reply_json(call, status,
                   json_pack("{s:s, s:s, s:I}", "id", id, "name", name, "size", (json_int_t)size));
    free(name);
    return sent;
}

void files_upload(exchange *call)
{
    const char *name = query_text(call, "name");
    char id[QUEUE_UPLOAD_ID_SIZE];
    service_error error;
    if (name && strlen(name) > LONGEST_NAME)
        problem(call, MHD_HTTP_BAD_REQUEST, "name must have at most %d bytes", LONGEST_NAME);
    else if (call->received == 0)
        problem(call, MHD_HTTP_BAD_REQUEST,
                "the body is empty; it must be the file: use curl --data-binary @FILE");
    else if (problem_unless_ok(
                 call, queue_upload_finish(call->upload, name ? name : "", id, &error), &error) &&
             reply_file(call, MHD_HTTP_CREATED, id))
        response_header(call, "Location", API_ROOT "/files/%s", id);
}

void files_get(exchange *call)
{
    reply_file(call, MHD_HTTP_OK, call->id);
}

bool files_check(exchange *call, const request *parsed, json_t *errors)
{
    for (size_t k = 0; k < parsed->file_count; k++) {
        const request_file *file = &parsed->files[k];
        service_error error;
        service_code code = db_get_upload(call->server->store, file->reference, NULL, NULL, &error);
        if (code == SERVICE_NOT_FOUND)
            request_add_error(errors, file->pointer,
                              "no upload has this id; send the file to POST " API_ROOT "/files");
        else if (!problem_unless_ok(call, code, &error))
            return false;
    }
    return true;
}

request *files_admit_request(exchange *call, const json_t *document)
{
    request_options options = {.limits = call->server->options.request};
    json_t *errors = NULL;
    request *parsed = request_parse(document, &options, &errors);
    if (parsed) {
        errors = json_array();
        if (errors && files_check(call, parsed, errors) && json_array_size(errors) == 0) {
            json_decref(errors);
            return parsed;
        }
    }
    problem_invalid(call, errors);
    request_destroy(parsed);
    return NULL;
}
