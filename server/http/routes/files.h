/* Uploads. */
#ifndef HTTP_FILES_H
#define HTTP_FILES_H

#include "server/http/core/route.h"

route_handler files_upload, files_get;

/* Appends an error for each file of a request that has not been uploaded. False, with an answer,
 * if the database fails. */
bool files_check(exchange *call, const request *parsed, json_t *errors);

/* A request that the daemon may run: it passes the parser and the limits, and its files are there.
 * Else NULL, with an answer. */
request *files_admit_request(exchange *call, const json_t *document);

#endif
