#include "engine/model/timeline.h"

#include <float.h>
#include <limits.h>
#include <stdlib.h>

/* A period this close to a whole number of steps, as a fraction of one, is that many. In a run
 * of millions of steps, the round-off of the times is more. */
#define STEP_SLACK 1e-9
#define TIME_ROUND_OFF (4 * DBL_EPSILON)

static double slack(const gf_timeline *timeline, int period)
{
    const double steps = gf_min(timeline->start[period + 1] / timeline->step, INT_MAX);
    return gf_max(STEP_SLACK, TIME_ROUND_OFF * steps);
}

static int compare_changes(const void *first, const void *second)
{
    const gf_change *a = first, *b = second;
    if (a->after->from != b->after->from)
        return a->after->from < b->after->from ? -1 : 1;
    return (a->exchanger > b->exchanger) - (a->exchanger < b->exchanger);
}

static void collect_periods(gf_timeline *timeline, const gf_exchanges *exchanges, double end)
{
    size_t count = 0;
    for (int x = 0; x < exchanges->count; x++) {
        const gf_exchanger *owner = &exchanges->items[x];
        for (size_t i = 1; i < owner->setting_count; i++)
            if (owner->settings[i].from > 0 && owner->settings[i].from < end)
                timeline->changes[count++] = (gf_change){owner, &owner->settings[i]};
    }
    qsort(timeline->changes, count, sizeof *timeline->changes, compare_changes);
    timeline->periods = 1;
    for (size_t i = 0; i < count; i++) {
        if (timeline->changes[i].after->from > timeline->start[timeline->periods - 1]) {
            timeline->first_change[timeline->periods] = i;
            timeline->start[timeline->periods++] = timeline->changes[i].after->from;
        }
    }
    timeline->first_change[timeline->periods] = count;
    timeline->start[timeline->periods] = end;
}

gf_status gf_timeline_build(gf_pool *pool, gf_timeline *timeline, const gf_scenario *input,
                            const gf_exchanges *exchanges, gf_error *error)
{
    *timeline = (gf_timeline){.step = input->step};
    size_t most = 2;
    for (int x = 0; x < exchanges->count; x++)
        most += exchanges->items[x].setting_count - 1;
    if (!GF_OWN(pool, timeline->start, most) || !GF_OWN(pool, timeline->first_step, most) ||
        !GF_OWN(pool, timeline->changes, most) || !GF_OWN(pool, timeline->first_change, most))
        return gf_no_memory(error);
    collect_periods(timeline, exchanges, input->end);

    const size_t allowed = input->limits.steps;
    const double limit = allowed && allowed < INT_MAX ? (double)allowed : INT_MAX - 1;
    double steps = 0;
    for (int period = 0; period < timeline->periods; period++) {
        const double length = timeline->start[period + 1] - timeline->start[period];
        steps += gf_max(1, ceil(length / input->step - slack(timeline, period)));
        timeline->first_step[period + 1] = (int)gf_min(steps, limit);
    }
    timeline->steps = steps;
    if (steps <= limit)
        return GF_OK;
    gf_describe(error, GF_LIMIT, "gives %.15g steps, and the limit on steps is %.0f", steps, limit);
    return gf_blame(error, "/time/step");
}

gf_interval gf_timeline_interval(const gf_timeline *timeline, int index)
{
    int period = 0;
    for (int after = timeline->periods; after - period > 1;) {
        const int middle = (period + after) / 2;
        if (timeline->first_step[middle] <= index)
            period = middle;
        else
            after = middle;
    }
    const double start = timeline->start[period], step = timeline->step;
    const int done = index - timeline->first_step[period];
    gf_interval interval = {period, start + done * step, start + (done + 1) * step, step};
    if (index + 1 == timeline->first_step[period + 1]) {
        interval.to = timeline->start[period + 1];
        if (fabs(interval.to - interval.from - step) > slack(timeline, period) * step)
            interval.dt = interval.to - interval.from;
    }
    return interval;
}
