/* What jobs and studies have in common: they are submitted, awaited, listed, cancelled, deleted. */
#ifndef HTTP_COLLECTION_H
#define HTTP_COLLECTION_H

#include "server/http/core/body.h"
#include "server/http/core/reply.h"

/* The context of a collection's `submit`. */
typedef struct submission {
    const char *key; /* the Idempotency-Key, or NULL */
    db_receipt receipt;
} submission;

/* The items of a page so far. */
typedef struct listing {
    FILE *out;
    size_t count;
} listing;

typedef struct collection {
    const char *name;    /* in paths and lists */
    body_user *submit;   /* queues it, or answers why not */
    reply_writer *write; /* the one named by `call->id` */
    service_code (*status)(db *store, const char *id, db_status *status, service_error *error);
    service_code (*list)(db *store, const db_filter *filter, listing *page, int64_t *next,
                         service_error *error);
    service_code (*request)(db *store, const char *id, char **text, service_error *error);
    service_code (*cancel)(queue *jobs, const char *id, service_error *error);
    service_code (*remove)(queue *jobs, const char *id, service_error *error);
} collection;

void collection_submit(exchange *call, const collection *kind);
void collection_get(exchange *call, const collection *kind);
void collection_list(exchange *call, const collection *kind);
void collection_request(exchange *call, const collection *kind);
void collection_cancel(exchange *call, const collection *kind);
void collection_delete(exchange *call, const collection *kind);

/* False, with an answer, if `call->id` names none. */
bool collection_has(exchange *call, const collection *kind);

/* Where to write the next item, after its comma. */
FILE *collection_next_item(listing *page);

#endif
