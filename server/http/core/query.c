#include "server/http/core/query.h"

#include "server/http/core/problem.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct parameter_check {
    exchange *call;
    const char *allowed;
    unsigned seen; /* a bit for each allowed name */
} parameter_check;

static int place_in_list(const char *list, const char *name)
{
    for (int place = 0; *list; place++) {
        size_t length = strcspn(list, ",");
        if (strlen(name) == length && strncmp(list, name, length) == 0)
            return place;
        list += length;
        list += strspn(list, ", ");
    }
    return -1;
}

static bool is_utf8(const char *text)
{
    json_t *string = json_string(text);
    bool valid = string != NULL;
    json_decref(string);
    return valid;
}

static enum MHD_Result check_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                       const char *value)
{
    (void)kind;
    parameter_check *state = context;
    if (!*name || strcmp(name, "_") == 0)
        return MHD_YES;
    int place = place_in_list(state->allowed, name);
    if (place < 0)
        problem(state->call, MHD_HTTP_BAD_REQUEST,
                "unknown query parameter \"%.64s\"; this route takes %s", name,
                *state->allowed ? state->allowed : "none");
    else if (state->seen & (1U << place))
        problem(state->call, MHD_HTTP_BAD_REQUEST, "the parameter %s is given twice", name);
    else if (!value)
        problem(state->call, MHD_HTTP_BAD_REQUEST, "the parameter %s needs a value", name);
    else if (!is_utf8(value))
        problem(state->call, MHD_HTTP_BAD_REQUEST, "the parameter %s is not UTF-8", name);
    else
        state->seen |= 1U << place;
    return state->call->status ? MHD_NO : MHD_YES;
}

bool query_check(exchange *call, const char *allowed)
{
    parameter_check state = {.call = call, .allowed = allowed};
    MHD_get_connection_values(call->connection, MHD_GET_ARGUMENT_KIND, check_parameter, &state);
    return !call->status;
}

const char *query_text(const exchange *call, const char *name)
{
    return MHD_lookup_connection_value(call->connection, MHD_GET_ARGUMENT_KIND, name);
}

int64_t query_digits(const char *text)
{
    size_t length = strspn(text, "0123456789");
    return length == 0 || length > 18 || text[length] ? -1 : strtoll(text, NULL, 10);
}

bool query_integer(exchange *call, const char *name, int64_t least, int64_t most, int64_t *value)
{
    const char *text = query_text(call, name);
    if (!text)
        return true;
    *value = query_digits(text);
    if (*value >= least && *value <= most)
        return true;
    if (most == INT64_MAX)
        return problem(call, MHD_HTTP_BAD_REQUEST,
                       "%s must be a whole number from %" PRId64 " up, got \"%.64s\"", name, least,
                       text);
    return problem(call, MHD_HTTP_BAD_REQUEST,
                   "%s must be a whole number from %" PRId64 " to %" PRId64 ", got \"%.64s\"", name,
                   least, most, text);
}

bool query_flag(exchange *call, const char *name, bool *value)
{
    const char *text = query_text(call, name);
    if (!text)
        return true;
    *value = strcmp(text, "1") == 0 || strcmp(text, "true") == 0;
    return *value || strcmp(text, "0") == 0 || strcmp(text, "false") == 0 ||
           problem(call, MHD_HTTP_BAD_REQUEST, "%s must be 0 or 1, got \"%.64s\"", name, text);
}

bool query_wait(exchange *call, double *seconds)
{
    const char *text = query_text(call, "wait");
    char *end = NULL;
    *seconds = text ? strtod(text, &end) : 0;
    return !text || (end != text && !*end && isfinite(*seconds) && *seconds >= 0) ||
           problem(call, MHD_HTTP_BAD_REQUEST,
                   "wait must be a number of seconds from 0 up, got \"%.64s\"", text);
}
