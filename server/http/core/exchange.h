/* One request and its answer, and the state that all requests share. */
#ifndef HTTP_EXCHANGE_H
#define HTTP_EXCHANGE_H

#include "server/http/core/options.h"
#include "server/http/core/semaphore.h"
#include "server/http/core/spool.h"
#include "server/http/core/watch.h"

#include <microhttpd.h>
#include <semaphore.h>
#include <stdatomic.h>

#define API_ROOT "/api/v1"

enum { HTTP_STATUS_END = 600 };

typedef struct http_server {
    http_options options;
    queue *jobs;
    db *store;
    struct MHD_Daemon *daemon;
    atomic_bool stopping;
    atomic_int active; /* requests under way */
    watch_list watches;
    struct feed *feed;
    semaphore parsing; /* in bytes of parsed JSON */
    semaphore writing; /* in the weights below */
    sem_t filling; /* turns for streams to read, so that a crowd of them takes no more than a few */
    double started;                        /* on the clock of machine_seconds() */
    atomic_ulong answers[HTTP_STATUS_END]; /* how many had each status */
} http_server;

/* Two heavy answers may be written at once, and they leave room for light ones. */
enum { WRITING_LIGHT = 1, WRITING_HEAVY = 4, WRITING_CAPACITY = 11 };

/* Curves from more steps than this are heavy. */
enum { WRITING_HEAVY_STEPS = 50000 };

enum { EXCHANGE_SEGMENT_SIZE = 72, EXCHANGE_AUTHORITY_SIZE = 264 };

typedef struct exchange {
    http_server *server;
    struct MHD_Connection *connection;
    const char *method, *path;               /* NULL until the headers are in */
    char authority[EXCHANGE_AUTHORITY_SIZE]; /* of a URL in absolute form; else empty */
    const char *url_fault;                   /* why the URL is refused, or NULL */
    double started;
    const struct route *route;
    char id[EXCHANGE_SEGMENT_SIZE], item[EXCHANGE_SEGMENT_SIZE]; /* {id} and {item} in the route */

    size_t received;      /* bytes of the body so far */
    size_t parsed_size;   /* the memory that they would take as JSON */
    bool unread;          /* it was answered before its body had come */
    spool *body;          /* of a route that takes JSON */
    queue_upload *upload; /* of a route that takes a file */

    service_error error; /* for calls to the database and the queue */
    unsigned status;     /* 0 until there is an answer */
    struct MHD_Response *response;
} exchange;

/* Borrowed, or NULL. */
const char *exchange_header(const exchange *call, const char *name);

/* The host and port that the client asked for, or NULL. Those of a URL in absolute form take the
 * place of the Host header (RFC 9112, 3.2.2). */
const char *exchange_host(const exchange *call);

/* libmicrohttpd 0.9.75 sends the closing chunk of a chunked answer even to HEAD, which spoils the
 * connection. So such a request must get an answer of known size. */
bool exchange_is_head(const exchange *call);

int exchange_socket(const exchange *call);

bool exchange_client_has_left(const exchange *call);

/* Whether the client has hung up, or the daemon is stopping. */
bool exchange_is_over(const exchange *call);

/* Call after blocking, so that the daemon's own delay does not count as the client's idle time. */
void exchange_restart_idle_clock(const exchange *call);

#endif
