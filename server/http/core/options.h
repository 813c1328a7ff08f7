/* What the HTTP side of the daemon is told at its start. */
#ifndef HTTP_OPTIONS_H
#define HTTP_OPTIONS_H

#include "api/request.h"

/* Strings are borrowed until http_destroy(). A limit of 0 is no limit. */
typedef struct http_options {
    const char *token;      /* NULL to let in whoever reaches the socket */
    const char *public_url; /* the origin that a proxy shows to browsers, or NULL */
    size_t max_body, max_upload;
    size_t max_parsed; /* bytes that request bodies may take once they are parsed */
    size_t max_study;  /* members */
    int max_streams;   /* event streams and waits together; at least 1 */
    int idle_seconds;
    request_limits request;
} http_options;

#endif
