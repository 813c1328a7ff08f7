/* The HTTP side of the daemon (docs/api.md). routes/ has what it answers, and core/ how: that
 * knows nothing of routes/.
 *
 * Each connection has a thread, so a handler may block: on a job, a check or a large answer. What
 * bounds memory is therefore not the number of threads but the limits in its options, and the
 * semaphores that let only so much heavy work run at once. */
#ifndef HTTP_HTTP_H
#define HTTP_HTTP_H

#include "server/http/core/options.h"
#include "server/queue/queue.h"

typedef struct http_server http_server;

unsigned http_connection_limit(const http_options *options);

/* NULL without memory. */
http_server *http_create(const http_options *options, queue *jobs);

/* The queue's listener; its context is the server. */
queue_listener http_notify;

/* Serves on a listening socket, which it takes over. */
bool http_start(http_server *server, int socket);

/* Ends streams and waits, gives answers under way a moment to finish, and closes connections. */
void http_stop(http_server *server);

/* Only when the queue has stopped. Accepts NULL. */
void http_destroy(http_server *server);

#endif
