/* The bodies of requests: received under their limits, and parsed under a budget of memory. */
#ifndef HTTP_BODY_H
#define HTTP_BODY_H

#include "server/http/core/exchange.h"

/* Checks the headers and gets ready to receive. False with an answer. */
bool body_begin(exchange *call);

/* Takes the next piece. False if the body is past its limit, which `excess` then describes. Any
 * other failure leaves an answer, and later pieces are dropped. */
enum { BODY_EXCESS_SIZE = 160 };
bool body_receive(exchange *call, const char *data, size_t size, char excess[BODY_EXCESS_SIZE]);

/* Gets a document that is borrowed until it returns. */
typedef void body_user(exchange *call, const json_t *document, void *context);

/* Parses the body and hands it over, or answers with what is wrong. Other large bodies wait
 * meanwhile, so `use` should not. */
void body_use_json(exchange *call, body_user *use, void *context);

/* The same for the stored request of the job or study `call->id`. */
void body_use_stored(exchange *call, db_kind kind, body_user *use, void *context);

#endif
