/* Answers. The first one given to an exchange stands, and later ones are dropped. */
#ifndef HTTP_REPLY_H
#define HTTP_REPLY_H

#include "server/http/core/response.h"

#define MEDIA_JSON "application/json"
#define MEDIA_CSV "text/csv; charset=utf-8"
#define MEDIA_XML "application/xml"
#define MEDIA_BINARY "application/octet-stream"

/* Writes an answer's body. On failure it replies with a problem itself, or leaves that to
 * reply_written() if `out` is at fault. It is called again if the data folder's disk is full. */
typedef void reply_writer(exchange *call, FILE *out, void *context);

/* Spools the body, and sends it compressed if that is allowed and worth while. False if the answer
 * is a problem instead. */
bool reply_written(exchange *call, unsigned status, const char *type, reply_writer *write,
                   void *context);

bool reply_bytes(exchange *call, const char *type, const char *data, size_t size);

/* Takes over `document`, where NULL means that memory ran out. */
bool reply_json(exchange *call, unsigned status, json_t *document);

void reply_empty(exchange *call, unsigned status);

/* For a client that has left: closes the connection, and has that logged as 499, as nginx does. */
void reply_to_nobody(exchange *call);

/* Has a browser save the answer as "gemflow-ID-NAME". */
void reply_save_as(exchange *call, const char *name);

#endif
