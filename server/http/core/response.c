#include "server/http/core/response.h"

static const char *const standing_headers[][2] = {
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "
     "connect-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Referrer-Policy", "same-origin"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
};

bool response_give(exchange *call, unsigned status, const char *type, struct MHD_Response *response)
{
    if (call->status) {
        if (response)
            MHD_destroy_response(response);
        return false;
    }
    call->status = response ? status : MHD_HTTP_SERVICE_UNAVAILABLE;
    call->response = response;
    if (!response)
        return false;
    if (type)
        MHD_add_response_header(response, "Content-Type", type);
    for (size_t k = 0; k < API_COUNT(standing_headers); k++)
        MHD_add_response_header(response, standing_headers[k][0], standing_headers[k][1]);
    return true;
}

void response_header(exchange *call, const char *name, const char *format, ...)
{
    if (!call->response)
        return;
    char value[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    const char *before = MHD_get_response_header(call->response, name);
    if (before)
        MHD_del_response_header(call->response, name, before);
    MHD_add_response_header(call->response, name, value);
}
