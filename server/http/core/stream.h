/* Server-sent events.
 *
 * Nothing is queued for a reader. A stream holds a position, and asks its source for the next few
 * events only when the socket has taken the last ones. So a reader that stalls costs one chunk. */
#ifndef HTTP_STREAM_H
#define HTTP_STREAM_H

#include "server/http/core/exchange.h"

/* A source stops adding events to a chunk of this many bytes. */
enum { STREAM_CHUNK = 12 * 1024 };

typedef enum stream_state {
    STREAM_BEHIND, /* more events are ready */
    STREAM_CURRENT,
    STREAM_ENDED,
    STREAM_FAILED
} stream_state;

typedef struct stream_position {
    int64_t last_id; /* of the last event sent, or from Last-Event-ID; -1 if neither */
    void *memo;      /* for the source, NULL at first; freed with free() */
} stream_position;

typedef struct stream_source {
    /* Writes the next events, if there are any. */
    stream_state (*fill)(exchange *call, stream_position *position, FILE *out);
    double pause; /* seconds between chunks once it is current, in which changes gather */
} stream_source;

/* Answers with a stream that is filled again whenever the job or study `call->id` changes. */
void stream_reply(exchange *call, const stream_source *source);

/* An event is this, then one line of JSON without its newline, then stream_end_event(). */
void stream_begin_event(FILE *out, int64_t id, const char *name);

/* Returns whether the chunk has room for another event. */
bool stream_end_event(FILE *out);

#endif
