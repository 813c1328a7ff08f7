#include "server/http/core/wait.h"

#include "server/common/machine.h"
#include "server/http/core/problem.h"

#include <math.h>

/* How often a thread that waits looks whether its client is still there. */
static const double CLIENT_CHECK_SECONDS = 0.5;

bool wait_open(exchange *call, watch *watcher, const char *subject, bool progress)
{
    int limit = call->server->options.max_streams;
    return watch_open(watcher, &call->server->watches, limit, subject, progress) ||
           problem(call, MHD_HTTP_TOO_MANY_REQUESTS,
                   "the limit of %d open event streams and waits is reached "
                   "(--max-streams)",
                   limit);
}

wait_outcome wait_for_change(const exchange *call, watch *watcher, double deadline)
{
    while (!exchange_is_over(call)) {
        double now = machine_seconds();
        if (now >= deadline)
            return WAIT_TIMED_OUT;
        if (watch_take_change(watcher, fmin(deadline, now + CLIENT_CHECK_SECONDS)))
            return WAIT_CHANGED;
    }
    return WAIT_OVER;
}
