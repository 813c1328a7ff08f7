/* An exchange that waits on a watch, for as long as its client does. */
#ifndef HTTP_WAIT_H
#define HTTP_WAIT_H

#include "server/http/core/exchange.h"

/* False, with the answer 429, if the daemon has as many open as it allows. */
bool wait_open(exchange *call, watch *watcher, const char *subject, bool progress);

typedef enum wait_outcome {
    WAIT_CHANGED,
    WAIT_TIMED_OUT,
    WAIT_OVER /* the client has left, or the daemon is stopping */
} wait_outcome;

/* `deadline` is on the clock of machine_seconds(). */
wait_outcome wait_for_change(const exchange *call, watch *watcher, double deadline);

#endif
