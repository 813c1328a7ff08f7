/* Answers compressed while they are sent. */
#ifndef HTTP_GZIP_H
#define HTTP_GZIP_H

#include "server/http/core/spool.h"

#include <microhttpd.h>

/* Whether an Accept-Encoding header, which may be NULL, allows gzip. */
bool gzip_accepted(const char *header);

/* A response that owns the finished spool; NULL, with the spool untouched, without memory. */
struct MHD_Response *gzip_response(spool *plain);

#endif
