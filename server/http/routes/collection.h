/* What jobs and studies have in common: they are submitted, awaited, listed, cancelled, deleted. */
#ifndef HTTP_COLLECTION_H
#define HTTP_COLLECTION_H

#include "server/http/core/body.h"
#include "server/http/core/reply.h"
#include "server/http/core/route.h"

/* The context of a collection's `submit`. */
typedef struct submission {
    const char *key; /* the Idempotency-Key, or NULL */
    db_receipt receipt;
} submission;

typedef struct collection {
    const char *name; /* in paths and lists */
    db_kind kind;
    body_user *submit;   /* queues it, or answers why not */
    reply_writer *write; /* the one named by `call->id` */
} collection;

extern const collection job_collection, study_collection;

/* These serve both, and tell them apart by the route. */
route_handler collection_submit, collection_get, collection_list, collection_request,
    collection_cancel, collection_delete;

/* False, with an answer, if `call->id` names none. */
bool collection_has(exchange *call);

#endif
