/* What a route is: a row of routes/table.c. */
#ifndef HTTP_ROUTE_H
#define HTTP_ROUTE_H

#include "server/http/core/exchange.h"

typedef enum body_kind {
    BODY_NONE, /* a small one is ignored */
    BODY_CREDENTIALS,
    BODY_JSON,
    BODY_FILE
} body_kind;

/* Runs when the whole body has come, and leaves an answer. */
typedef void route_handler(exchange *call);

typedef struct route {
    const char *method;
    const char *pattern; /* {id} and {item} match one segment each */
    route_handler *handle;
    const char *parameters; /* the names that its query may have, joined by ", "; NULL for any */
    body_kind body;
    bool open; /* needs no token */
} route;

#endif
