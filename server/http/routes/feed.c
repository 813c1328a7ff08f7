#include "server/http/routes/feed.h"

#include "server/http/core/stream.h"
#include "server/http/routes/render.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_EVENTS = 16384, MAX_BYTES = 4 * 1024 * 1024 };

struct feed {
    pthread_mutex_t publishing; /* keeps a job's events in the order of its states */
    pthread_mutex_t lock;       /* guards the rest */
    int64_t first, next;        /* the ids of the oldest event and of the one to come */
    size_t bytes;
    char *events[MAX_EVENTS]; /* by id modulo MAX_EVENTS */
};

feed *feed_create(void)
{
    feed *changes = calloc(1, sizeof *changes);
    if (!changes)
        return NULL;
    pthread_mutex_init(&changes->publishing, NULL);
    pthread_mutex_init(&changes->lock, NULL);
    /* Microseconds since 1970 are above every id of an earlier run. */
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    changes->first = changes->next = (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
    return changes;
}

static void drop_oldest(feed *changes)
{
    char *event = changes->events[changes->first++ % MAX_EVENTS];
    changes->bytes -= strlen(event);
    free(event);
}

static void drop_all(feed *changes)
{
    while (changes->first < changes->next)
        drop_oldest(changes);
}

void feed_destroy(feed *changes)
{
    if (!changes)
        return;
    drop_all(changes);
    pthread_mutex_destroy(&changes->publishing);
    pthread_mutex_destroy(&changes->lock);
    free(changes);
}

/* Takes over `event`. NULL stands for one that was lost, which resets all readers. */
static void append(feed *changes, char *event)
{
    pthread_mutex_lock(&changes->lock);
    if (event) {
        while (changes->next - changes->first == MAX_EVENTS || changes->bytes > MAX_BYTES)
            drop_oldest(changes);
        changes->events[changes->next++ % MAX_EVENTS] = event;
        changes->bytes += strlen(event);
    } else {
        drop_all(changes);
        changes->first = ++changes->next;
    }
    pthread_mutex_unlock(&changes->lock);
}

static service_code write_change(FILE *out, int64_t id, db *store, const queue_change *change)
{
    service_code code = SERVICE_OK;
    service_error error;
    if (change->kind == QUEUE_JOB_DELETED) {
        stream_begin_event(out, id, "deleted");
        fprintf(out, "{\"id\":\"%s\"}", change->job);
    } else {
        stream_begin_event(out, id, "job");
        code = db_get_job(store, change->job, render_job, out, &error);
    }
    stream_end_event(out);
    return ferror(out) ? SERVICE_FAILED : code;
}

void feed_publish(feed *changes, db *store, const queue_change *change)
{
    if (!change->job)
        return;
    char *text = NULL;
    size_t size;
    pthread_mutex_lock(&changes->publishing);
    FILE *out = open_memstream(&text, &size);
    service_code code = out ? write_change(out, changes->next, store, change) : SERVICE_FAILED;
    bool written = out && fclose(out) == 0 && code == SERVICE_OK && text;
    /* A copy: the stream's own buffer, cut down from 8 kB, would leave a hole beside each event. */
    char *event = written ? strdup(text) : NULL;
    free(text);
    if (code != SERVICE_NOT_FOUND) /* else its `deleted` event follows */
        append(changes, event);
    pthread_mutex_unlock(&changes->publishing);
}

static stream_state fill(exchange *call, stream_position *position, FILE *out)
{
    feed *changes = call->server->feed;
    pthread_mutex_lock(&changes->lock);
    int64_t newest = changes->next - 1;
    if (position->last_id < 0)
        position->last_id = newest;
    if (position->last_id < changes->first - 1 || position->last_id > newest) {
        position->last_id = newest;
        stream_begin_event(out, newest, "reset");
        fputs("{}", out);
        stream_end_event(out);
    }
    while (position->last_id < newest && ftell(out) < STREAM_CHUNK)
        fputs(changes->events[++position->last_id % MAX_EVENTS], out);
    pthread_mutex_unlock(&changes->lock);
    return position->last_id < newest ? STREAM_BEHIND : STREAM_CURRENT;
}

void feed_stream(exchange *call)
{
    static const stream_source source = {.fill = fill, .pause = 0.1};
    stream_reply(call, &source);
}
