/* Studies: their life, their events and their statistics. */
#include "server/http/routes/handlers.h"

#include "server/http/core/stream.h"
#include "server/http/routes/collection.h"
#include "server/http/routes/render.h"
#include "server/http/routes/study_results.h"
#include "server/http/routes/study_submit.h"

#include <stdlib.h>
#include <string.h>

const collection study_collection = {
    .name = "studies",
    .kind = DB_STUDY,
    .submit = study_submit,
    .write = study_results_write,
};

/* ---- The stream ----
 * Its events are states and not a log, so each connection starts from the present state: the ids
 * only count on from Last-Event-ID. */

typedef struct sent_state {
    double progress; /* with `counts`, as in the last status event */
    int counts[DB_STATUS_COUNT];
    bool ended[]; /* for each member, whether its event has gone out */
} sent_state;

typedef struct study_events {
    stream_position *position;
    FILE *out;
    size_t member;
    bool room, ended;
    char *last_status; /* kept back until the members are out */
} study_events;

static void write_status(study_events *events, const db_study *found)
{
    size_t size;
    FILE *out = events->ended ? open_memstream(&events->last_status, &size) : events->out;
    if (!events->ended)
        stream_begin_event(out, ++events->position->last_id, "status");
    if (!out)
        return;
    render_study(out, found);
    if (events->ended)
        fclose(out);
    else
        stream_end_event(out);
}

static bool add_status(void *context, const db_study *found)
{
    study_events *events = context;
    if (!events->position->memo)
        events->position->memo =
            calloc(1, sizeof(sent_state) + (size_t)found->members * sizeof(bool));
    sent_state *memo = events->position->memo;
    if (!memo)
        return false;
    events->ended = db_status_ended(found->status);
    if (events->ended || memo->progress != found->progress ||
        memcmp(memo->counts, found->counts, sizeof memo->counts) != 0)
        write_status(events, found);
    memo->progress = found->progress;
    memcpy(memo->counts, found->counts, sizeof memo->counts);
    return true;
}

static bool add_member(void *context, const db_job *job)
{
    study_events *events = context;
    sent_state *memo = events->position->memo;
    size_t member = events->member++;
    if (memo && !memo->ended[member] && db_status_ended(job->status)) {
        memo->ended[member] = true;
        stream_begin_event(events->out, ++events->position->last_id, "job");
        render_member(events->out, job);
        events->room = stream_end_event(events->out);
    }
    return events->room;
}

static stream_state fill(exchange *call, stream_position *position, FILE *out)
{
    if (position->last_id < 0)
        position->last_id = 0;
    study_events events = {.position = position, .out = out, .room = true};
    service_code code =
        db_get_study(call->server->store, call->id, add_status, add_member, &events, &call->error);
    stream_state state = events.room ? STREAM_CURRENT : STREAM_BEHIND;
    if (code == SERVICE_NOT_FOUND) {
        state = STREAM_ENDED;
    } else if (code != SERVICE_OK || !position->memo || (events.ended && !events.last_status)) {
        state = STREAM_FAILED;
    } else if (events.ended && events.room) {
        stream_begin_event(out, ++position->last_id, "status");
        fputs(events.last_status, out);
        stream_end_event(out);
        state = STREAM_ENDED;
    }
    free(events.last_status);
    return state;
}

void studies_stream(exchange *call)
{
    static const stream_source source = {.fill = fill, .pause = 0.2};
    if (collection_has(call))
        stream_reply(call, &source);
}
