/* GET /events: the latest changes to all jobs, each written once for all readers.
 *
 * The oldest are dropped to keep the feed small. A reader whose position is no longer in it, or
 * comes from an earlier run of the daemon, gets a `reset` event and goes on from the present. */
#ifndef HTTP_FEED_H
#define HTTP_FEED_H

#include "server/http/core/exchange.h"

typedef struct feed feed;

feed *feed_create(void);
void feed_destroy(feed *changes);
void feed_publish(feed *changes, db *store, const queue_change *change);

void feed_stream(exchange *call);

#endif
