/* Wakes the threads of streams and waits when their job or study changes.
 *
 * Open a watch, then look, then wait: a change in between is kept, so none is missed. */
#ifndef HTTP_WATCH_H
#define HTTP_WATCH_H

#include "server/queue/queue.h"

#include <pthread.h>
#include <sys/queue.h>

typedef struct watch {
    struct watch_list *list;
    char subject[DB_ID_SIZE]; /* the id of a job or study; empty for all */
    bool progress;            /* steps wake it too, and not only statuses */
    bool changed;
    pthread_cond_t wake;
    LIST_ENTRY(watch) link;
} watch;

typedef struct watch_list {
    pthread_mutex_t lock;
    LIST_HEAD(, watch) open;
    int count;
} watch_list;

void watch_list_init(watch_list *list);
void watch_list_destroy(watch_list *list);
int watch_count(watch_list *list);

/* With NULL it wakes every watch. */
void watch_notify(watch_list *list, const queue_change *change);

/* False if `limit` are open already. */
bool watch_open(watch *watcher, watch_list *list, int limit, const char *subject, bool progress);
void watch_set_subject(watch *watcher, const char *subject);
void watch_close(watch *watcher);

/* Whether a change has come. It may return early. `deadline` is on the clock of machine_seconds().
 */
bool watch_take_change(watch *watcher, double deadline);

#endif
