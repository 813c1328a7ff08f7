/* The table of routes. A new route is a handler, a row in table.c and a path in openapi.json. */
#ifndef HTTP_TABLE_H
#define HTTP_TABLE_H

#include "server/http/core/exchange.h"

/* Sets `call->route`, if the caller may use it and the query suits it. Else false with an answer.
 */
bool routes_admit(exchange *call);

#endif
