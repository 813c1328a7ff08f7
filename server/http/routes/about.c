/* What the daemon says of itself. */
#include "server/http/routes/handlers.h"

#include "server/common/embed.h"
#include "server/http/core/problem.h"
#include "server/http/core/reply.h"
#include "server/http/routes/guard.h"

#include <string.h>

void about_health(exchange *call)
{
    queue_state state;
    if (queue_describe(call->server->jobs, &state, &call->error) != SERVICE_OK) {
        problem(call, MHD_HTTP_SERVICE_UNAVAILABLE, "the database cannot be read");
        return;
    }
    bool authorized = guard_is_authorized(call);
    json_t *health = json_pack("{s:s, s:s, s:b, s:b}", "status", *state.trouble ? "degraded" : "ok",
                               "version", GF_VERSION, "token_required",
                               call->server->options.token != NULL, "authorized", authorized);
    if (authorized)
        json_object_update_new(
            health, json_pack("{s:s, s:i, s:I, s:I, s:o}", "executor", state.executor, "workers",
                              state.workers, "queued", (json_int_t)state.jobs[DB_QUEUED], "running",
                              (json_int_t)state.jobs[DB_RUNNING], "trouble",
                              *state.trouble ? document_string(state.trouble) : json_null()));
    if (authorized)
        json_object_update_new(
            health, json_pack("{s:I, s:o}", "stalls", (json_int_t)state.stalls, "last_stall",
                              *state.last_stall ? document_string(state.last_stall) : json_null()));
    reply_json(call, MHD_HTTP_OK, health);
}

#define EXAMPLES "api/examples/"

/* The file's name is the id, and the request's own name the title. */
static json_t *describe_example(const embed_file *file)
{
    const char *name = file->path + strlen(EXAMPLES);
    json_t *example = json_loadb(file->data, file->size, 0, NULL);
    return json_pack("{s:s%, s:O, s:O, s:o}", "id", name, strcspn(name, "."), "title",
                     json_object_get(example, "name"), "description",
                     json_object_get(example, "description"), "request", example);
}

void about_examples(exchange *call)
{
    size_t count;
    const embed_file *files = embed_list(EXAMPLES, &count);
    json_t *examples = json_array();
    for (size_t k = 0; k < count; k++) {
        /* The simplest one leads. */
        bool first = strcmp(files[k].path, EXAMPLES "five-spot.json") == 0;
        if (json_array_insert_new(examples, first ? 0 : k, describe_example(&files[k])) != 0)
            problem(call, MHD_HTTP_INTERNAL_SERVER_ERROR, "cannot read %s", files[k].path);
    }
    reply_json(call, MHD_HTTP_OK, json_pack("{s:o}", "examples", examples));
}

void about_openapi(exchange *call)
{
    const embed_file *file = embed_find("api/openapi.json");
    if (file)
        reply_bytes(call, MEDIA_JSON, file->data, file->size);
    else
        problem(call, MHD_HTTP_NOT_FOUND, "this program was built without api/openapi.json");
}
