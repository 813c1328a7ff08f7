/* The life of the server, and of each request on libmicrohttpd.
 *
 * libmicrohttpd calls on_request() with the headers, then with each piece of the body, then once
 * more. An answer in the last call keeps the connection alive. A refusal that should not wait for
 * the body goes out earlier and closes the connection. */
#include "server/http/http.h"

#include "server/common/log.h"
#include "server/common/machine.h"
#include "server/http/core/body.h"
#include "server/http/core/problem.h"
#include "server/http/core/query.h"
#include "server/http/core/route.h"
#include "server/http/routes/feed.h"
#include "server/http/routes/table.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    SPARE_CONNECTIONS = 1024, /* beyond those of streams, so that streams lock nobody out */
    STREAMS_FILLING = 4,
    THREAD_STACK = 512 * 1024,
    DISCARD_PAUSE_MS = 500
};

static const double DISCARD_SECONDS = 20, STOP_GRACE_SECONDS = 2;

/* What follows the scheme of a URL in absolute form, such as a proxy sends; else NULL. */
static const char *after_scheme(const char *url)
{
    static const char *const schemes[] = {"http://", "https://"};
    for (size_t k = 0; k < API_COUNT(schemes); k++)
        if (strncasecmp(url, schemes[k], strlen(schemes[k])) == 0)
            return url + strlen(schemes[k]);
    return NULL;
}

static const char *without_origin(const char *url)
{
    const char *authority = after_scheme(url);
    const char *path = authority ? strchr(authority, '/') : url;
    return path ? path : "/";
}

/* `url` is as it was sent: once decoded, it may be cut short, or have its host end elsewhere. */
static void read_url(exchange *call, const char *url)
{
    const char *authority = after_scheme(url);
    const size_t length = authority ? strcspn(authority, "/?") : 0;
    if (strstr(url, "%00"))
        call->url_fault = "a URL must not contain %00";
    else if (authority && (length == 0 || length >= sizeof call->authority ||
                           strcspn(authority, "@%#") < length))
        call->url_fault = "a whole URL must have a plain host, without a user's name or escapes";
    else if (authority)
        memcpy(call->authority, authority, length);
}

static void *on_url(void *context, const char *url, struct MHD_Connection *connection)
{
    http_server *server = context;
    exchange *call = malloc(sizeof *call);
    if (!call)
        return NULL;
    *call = (exchange){.server = server, .connection = connection, .started = machine_seconds()};
    read_url(call, url);
    server->active++;
    return call;
}

static bool has_body(const exchange *call)
{
    const char *length = exchange_header(call, "Content-Length");
    return exchange_header(call, "Transfer-Encoding") || (length && query_digits(length) != 0);
}

static enum MHD_Result send_answer(exchange *call)
{
    if (!call->response)
        return MHD_NO;
    exchange_restart_idle_clock(call);
    enum MHD_Result queued = MHD_queue_response(call->connection, call->status, call->response);
    MHD_destroy_response(call->response);
    call->response = NULL;
    return queued;
}

/* Closing a socket with unread data resets the connection, and a client that is still sending
 * would lose the answer. So read on while the data keeps coming. */
static void discard_body(const exchange *call)
{
    struct pollfd client = {.fd = exchange_socket(call), .events = POLLIN};
    double deadline = machine_seconds() + DISCARD_SECONDS;
    char sink[16 * 1024];
    shutdown(client.fd, SHUT_WR);
    while (!call->server->stopping && machine_seconds() < deadline &&
           poll(&client, 1, DISCARD_PAUSE_MS) > 0 && recv(client.fd, sink, sizeof sink, 0) > 0)
        continue;
}

/* A chunked body shows its size only on the way, when libmicrohttpd cannot be given an answer. */
static enum MHD_Result refuse_in_mid_body(exchange *call, const char *excess)
{
    call->status = MHD_HTTP_CONTENT_TOO_LARGE;
    json_t *document = problem_document(call->status, excess);
    char *text = document ? document_text(document, DOCUMENT_INDENTED) : NULL;
    if (text)
        dprintf(exchange_socket(call),
                "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Type: " MEDIA_PROBLEM
                "\r\nContent-Length: %zu\r\n\r\n%s\n",
                call->status, MHD_get_reason_phrase_for(call->status), strlen(text) + 1, text);
    free(text);
    json_decref(document);
    discard_body(call);
    return MHD_NO;
}

static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *data, size_t *size, void **state)
{
    (void)context, (void)connection, (void)version;
    exchange *call = *state;
    if (!call)
        return MHD_NO;
    if (!call->method) {
        call->method = method;
        call->path = without_origin(path);
        call->unread = !(routes_admit(call) && body_begin(call)) && has_body(call);
        return call->unread ? send_answer(call) : MHD_YES;
    }
    if (*size) {
        char excess[BODY_EXCESS_SIZE];
        if (!body_receive(call, data, *size, excess))
            return refuse_in_mid_body(call, excess);
        *size = 0;
        return MHD_YES;
    }
    if (!call->status)
        call->route->handle(call);
    return send_answer(call);
}

/* Headers and queries are left out: one of them might hold the token. */
static void record(exchange *call)
{
    double seconds = machine_seconds() - call->started;
    call->server->answers[call->status]++;
    const char *token = call->server->options.token;
    bool discreet = token && !call->route;
    log_line(LOG_LEVEL_INFO, "%.20s %.200s %u %.1f ms", call->method,
             discreet || (token && strstr(call->path, token)) ? "-" : call->path, call->status,
             1e3 * seconds);
}

static void on_completed(void *context, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode how)
{
    (void)context, (void)connection;
    exchange *call = *state;
    if (!call)
        return;
    if (call->status)
        record(call);
    if (call->unread && how == MHD_REQUEST_TERMINATED_COMPLETED_OK)
        discard_body(call);
    if (call->response)
        MHD_destroy_response(call->response);
    spool_destroy(call->body);
    queue_upload_free(call->upload);
    call->server->active--;
    free(call);
    *state = NULL;
}

unsigned http_connection_limit(const http_options *options)
{
    return (unsigned)options->max_streams + SPARE_CONNECTIONS;
}

http_server *http_create(const http_options *options, queue *jobs)
{
    http_server *server = calloc(1, sizeof *server);
    if (!server)
        return NULL;
    server->options = *options;
    server->jobs = jobs;
    server->store = queue_db(jobs);
    server->started = machine_seconds();
    watch_list_init(&server->watches);
    semaphore_init(&server->parsing, options->max_parsed);
    semaphore_init(&server->writing, WRITING_CAPACITY);
    sem_init(&server->filling, 0, STREAMS_FILLING);
    server->feed = feed_create();
    if (server->feed)
        return server;
    http_destroy(server);
    return NULL;
}

void http_notify(void *context, const queue_change *change)
{
    http_server *server = context;
    feed_publish(server->feed, server->store, change);
    watch_notify(&server->watches, change);
}

bool http_start(http_server *server, int socket)
{
    const http_options *options = &server->options;
    /* clang-format off */
    server->daemon = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC,
        0, NULL, NULL, on_request, NULL,
        MHD_OPTION_LISTEN_SOCKET, socket,
        MHD_OPTION_URI_LOG_CALLBACK, on_url, server,
        MHD_OPTION_NOTIFY_COMPLETED, on_completed, NULL,
        MHD_OPTION_CONNECTION_LIMIT, http_connection_limit(options),
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)options->idle_seconds,
        MHD_OPTION_THREAD_STACK_SIZE, (size_t)THREAD_STACK,
        MHD_OPTION_END);
    /* clang-format on */
    return server->daemon != NULL;
}

void http_stop(http_server *server)
{
    if (!server->daemon)
        return;
    server->stopping = true;
    watch_notify(&server->watches, NULL);
    double deadline = machine_seconds() + STOP_GRACE_SECONDS;
    while (server->active > 0 && machine_seconds() < deadline)
        usleep(5000);
    MHD_stop_daemon(server->daemon);
    server->daemon = NULL;
}

void http_destroy(http_server *server)
{
    if (!server)
        return;
    feed_destroy(server->feed);
    sem_destroy(&server->filling);
    semaphore_destroy(&server->writing);
    semaphore_destroy(&server->parsing);
    watch_list_destroy(&server->watches);
    free(server);
}
