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
    service_code code = db_get_upload(call->server->store, id, &size, &name, &call->error);
    bool sent =
        problem_unless_ok(call, code) &&
        reply_json(call, status,
                   json_pack("{s:s, s:s, s:I}", "id", id, "name", name, "size", (json_int_t)size));
    free(name);
    return sent;
}

void files_upload(exchange *call)
{
    const char *name = query_text(call, "name");
    char id[QUEUE_UPLOAD_ID_SIZE];
    if (name && strlen(name) > LONGEST_NAME)
        problem(call, MHD_HTTP_BAD_REQUEST, "name must have at most %d bytes", LONGEST_NAME);
    else if (call->received == 0)
        problem(call, MHD_HTTP_BAD_REQUEST,
                "the body is empty; it must be the file: use curl --data-binary @FILE");
    else if (problem_unless_ok(
                 call, queue_upload_finish(call->upload, name ? name : "", id, &call->error)) &&
             reply_file(call, MHD_HTTP_CREATED, id))
        response_header(call, "Location", API_ROOT "/files/%s", id);
}

void files_get(exchange *call)
{
    reply_file(call, MHD_HTTP_OK, call->id);
}

/* Appends an error for each file that has not been uploaded. False, with an answer, if the database
 * fails. */
static bool check_files(exchange *call, const request *parsed, json_t *errors)
{
    for (size_t k = 0; k < parsed->file_count; k++) {
        const request_file *file = &parsed->files[k];
        service_code code =
            db_get_upload(call->server->store, file->reference, NULL, NULL, &call->error);
        if (code == SERVICE_NOT_FOUND)
            request_add_error(errors, file->pointer,
                              "no upload has this id; send the file to POST " API_ROOT "/files");
        else if (!problem_unless_ok(call, code))
            return false;
    }
    return true;
}

request *files_parse_request(exchange *call, const json_t *document, json_t **errors)
{
    request_options options = {.limits = call->server->options.request};
    request *parsed = request_parse(document, &options, errors);
    if (!parsed)
        return NULL;
    *errors = json_array();
    if (*errors && check_files(call, parsed, *errors) && json_array_size(*errors) == 0)
        return parsed;
    request_destroy(parsed);
    return NULL;
}

request *files_admit_request(exchange *call, const json_t *document)
{
    json_t *errors = NULL;
    request *parsed = files_parse_request(call, document, &errors);
    if (parsed)
        json_decref(errors);
    else
        problem_invalid(call, errors);
    return parsed;
}
