#include "server/http/core/stream.h"

#include "server/common/machine.h"
#include "server/http/core/problem.h"
#include "server/http/core/query.h"
#include "server/http/core/reply.h"
#include "server/http/core/wait.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define MEDIA_EVENTS "text/event-stream"

/* Comments keep proxies from closing a quiet stream. */
static const double HEARTBEAT_SECONDS = 10;

/* Left to itself the kernel would hold megabytes for each stalled reader. */
static const int SOCKET_BUFFER = 64 * 1024;

enum { UNHURRIED_STREAMS = 50 };
static const double LONGEST_REST_SECONDS = 0.5;

typedef struct stream {
    exchange *call;
    const stream_source *source;
    stream_position position;
    stream_state state;
    watch watcher;
    FILE *out; /* into `chunk`, and kept: a new buffer each time would fragment the heap */
    char *chunk;
    size_t size, sent;
} stream;

void stream_begin_event(FILE *out, int64_t id, const char *name)
{
    fprintf(out, "id: %" PRId64 "\nevent: %s\ndata: ", id, name);
}

bool stream_end_event(FILE *out)
{
    fputs("\n\n", out);
    return ftell(out) < STREAM_CHUNK;
}

static void fill(stream *events, FILE *out)
{
    sem_t *turns = &events->call->server->filling;
    while (sem_wait(turns) != 0)
        continue;
    events->state = events->source->fill(events->call, &events->position, out);
    sem_post(turns);
}

/* In libmicrohttpd 1.0 only traffic restarts the idle clock of a connection with its own thread. */
static double heartbeat_seconds(const exchange *call)
{
    double half_idle = call->server->options.idle_seconds / 2.0;
    return half_idle > 0 && half_idle < HEARTBEAT_SECONDS ? half_idle : HEARTBEAT_SECONDS;
}

/* Events that come meanwhile go out in one chunk. With many streams open the rest grows, and
 * differs from stream to stream, so that they neither fill the cores nor all wake at once. */
static void rest(const stream *events)
{
    const int open = watch_count(&events->call->server->watches);
    const double stagger = 1 + (double)(exchange_socket(events->call) % 64) / 64;
    const double crowd = open > UNHURRIED_STREAMS ? stagger * open / UNHURRIED_STREAMS : 1;
    usleep((useconds_t)(1e6 * fmin(events->source->pause * crowd, LONGEST_REST_SECONDS * stagger)));
}

/* Blocks until there is something to send, or nothing more will come. */
static void await_events(stream *events, FILE *out)
{
    double heartbeat = machine_seconds() + heartbeat_seconds(events->call);
    while (ftell(out) == 0 && events->state < STREAM_ENDED) {
        wait_outcome outcome = WAIT_CHANGED;
        if (events->state == STREAM_CURRENT) {
            rest(events);
            outcome = wait_for_change(events->call, &events->watcher, heartbeat);
        }
        if (outcome == WAIT_TIMED_OUT)
            fputs(":\n\n", out);
        else if (outcome == WAIT_OVER || events->call->server->stopping)
            events->state = STREAM_ENDED;
        else
            fill(events, out);
    }
}

/* The first chunk never waits, and is never empty, so that the headers get through proxies. */
static void start_events(stream *events, FILE *out)
{
    fputs(":\n\n", out);
    fill(events, out);
}

static void refill(stream *events, void (*write)(stream *, FILE *))
{
    events->sent = 0;
    rewind(events->out);
    write(events, events->out);
    if (fflush(events->out) != 0 || ferror(events->out)) {
        events->state = STREAM_FAILED;
        events->size = 0;
    }
}

static ssize_t read_stream(void *context, uint64_t offset, char *buffer, size_t size)
{
    (void)offset;
    stream *events = context;
    if (events->sent == events->size) {
        refill(events, await_events);
        exchange_restart_idle_clock(events->call);
    }
    size_t left = events->size - events->sent;
    if (left == 0)
        return events->state == STREAM_FAILED ? MHD_CONTENT_READER_END_WITH_ERROR
                                              : MHD_CONTENT_READER_END_OF_STREAM;
    if (size > left)
        size = left;
    memcpy(buffer, events->chunk + events->sent, size);
    events->sent += size;
    return (ssize_t)size;
}

static void free_stream(void *context)
{
    stream *events = context;
    watch_close(&events->watcher);
    free(events->position.memo);
    if (events->out)
        fclose(events->out);
    free(events->chunk);
    free(events);
}

static bool read_last_id(exchange *call, int64_t *id)
{
    const char *text = exchange_header(call, "Last-Event-ID");
    *id = -1;
    if (!text || !*text)
        return query_integer(call, "after", 0, INT64_MAX, id);
    *id = query_digits(text);
    return *id >= 0 || problem(call, MHD_HTTP_BAD_REQUEST,
                               "Last-Event-ID must be the id of an event, got \"%.64s\"", text);
}

void stream_reply(exchange *call, const stream_source *source)
{
    int64_t last_id;
    if (!read_last_id(call, &last_id))
        return;
    if (exchange_is_head(call)) {
        reply_bytes(call, MEDIA_EVENTS, "", 0);
        return;
    }
    stream *events = malloc(sizeof *events);
    if (!events) {
        problem_no_memory(call);
        return;
    }
    *events = (stream){.call = call, .source = source, .position.last_id = last_id};
    if (!wait_open(call, &events->watcher, call->id, true)) {
        free(events);
        return;
    }
    events->out = open_memstream(&events->chunk, &events->size);
    if (!events->out) {
        free_stream(events);
        problem_no_memory(call);
        return;
    }
    refill(events, start_events);
    setsockopt(exchange_socket(call), SOL_SOCKET, SO_SNDBUF, &SOCKET_BUFFER, sizeof SOCKET_BUFFER);
    struct MHD_Response *response = MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, STREAM_CHUNK, read_stream, events, free_stream);
    if (!response)
        free_stream(events);
    if (response_give(call, MHD_HTTP_OK, MEDIA_EVENTS, response))
        response_header(call, "X-Accel-Buffering", "no");
}
