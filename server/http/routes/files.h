/* Uploads. */
#ifndef HTTP_FILES_H
#define HTTP_FILES_H

#include "server/http/core/route.h"

route_handler files_upload, files_get;

/* A request that the daemon may run: it passes the parser and the limits, and its files are there.
 * Else NULL. The caller releases `*errors`, which is as for request_parse(), or empty. */
request *files_parse_request(exchange *call, const json_t *document, json_t **errors);

/* The same, but it answers with the errors. */
request *files_admit_request(exchange *call, const json_t *document);

#endif
