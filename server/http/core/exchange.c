#include "server/http/core/exchange.h"

#include <poll.h>
#include <string.h>

const char *exchange_header(const exchange *call, const char *name)
{
    return MHD_lookup_connection_value(call->connection, MHD_HEADER_KIND, name);
}

const char *exchange_host(const exchange *call)
{
    return call->authority[0] ? call->authority : exchange_header(call, "Host");
}

bool exchange_is_head(const exchange *call)
{
    return strcmp(call->method, "HEAD") == 0;
}

int exchange_socket(const exchange *call)
{
    return MHD_get_connection_info(call->connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

bool exchange_client_has_left(const exchange *call)
{
    struct pollfd client = {.fd = exchange_socket(call), .events = POLLRDHUP};
    return poll(&client, 1, 0) > 0;
}

bool exchange_is_over(const exchange *call)
{
    return call->server->stopping || exchange_client_has_left(call);
}

void exchange_restart_idle_clock(const exchange *call)
{
    /* libmicrohttpd restarts the clock when a connection without a time-out is given one. */
    MHD_set_connection_option(call->connection, MHD_CONNECTION_OPTION_TIMEOUT, 0U);
    MHD_set_connection_option(call->connection, MHD_CONNECTION_OPTION_TIMEOUT,
                              (unsigned)call->server->options.idle_seconds);
}
