/* An exchange's status and headers, under both answers and problems. The first response given
 * stands, and later ones are dropped. */
#ifndef HTTP_RESPONSE_H
#define HTTP_RESPONSE_H

#include "api/error.h"
#include "server/http/core/exchange.h"

/* Takes over `response`, where NULL means that memory ran out. */
bool response_give(exchange *call, unsigned status, const char *type,
                   struct MHD_Response *response);

/* Sets a header of the answer that has been given. */
void response_header(exchange *call, const char *name, const char *format, ...) API_PRINTF(3);

#endif
