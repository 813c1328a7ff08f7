#include "server/http/core/watch.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

void watch_list_init(watch_list *list)
{
    pthread_mutex_init(&list->lock, NULL);
    LIST_INIT(&list->open);
    list->count = 0;
}

void watch_list_destroy(watch_list *list)
{
    pthread_mutex_destroy(&list->lock);
}

int watch_count(watch_list *list)
{
    pthread_mutex_lock(&list->lock);
    int count = list->count;
    pthread_mutex_unlock(&list->lock);
    return count;
}

static bool concerns(const watch *watcher, const queue_change *change)
{
    if (change->kind == QUEUE_JOB_PROGRESS && !watcher->progress)
        return false;
    return !*watcher->subject || (change->job && strcmp(watcher->subject, change->job) == 0) ||
           (change->study && strcmp(watcher->subject, change->study) == 0);
}

void watch_notify(watch_list *list, const queue_change *change)
{
    pthread_mutex_lock(&list->lock);
    for (watch *watcher = LIST_FIRST(&list->open); watcher; watcher = LIST_NEXT(watcher, link)) {
        if (!change || concerns(watcher, change)) {
            watcher->changed = true;
            pthread_cond_signal(&watcher->wake);
        }
    }
    pthread_mutex_unlock(&list->lock);
}

bool watch_open(watch *watcher, watch_list *list, int limit, const char *subject, bool progress)
{
    *watcher = (watch){.list = list, .progress = progress};
    watch_set_subject(watcher, subject);
    pthread_mutex_lock(&list->lock);
    bool room = list->count < limit;
    if (room) {
        pthread_cond_init(&watcher->wake, NULL);
        LIST_INSERT_HEAD(&list->open, watcher, link);
        list->count++;
    }
    pthread_mutex_unlock(&list->lock);
    return room;
}

void watch_set_subject(watch *watcher, const char *subject)
{
    watch_list *list = watcher->list;
    pthread_mutex_lock(&list->lock);
    snprintf(watcher->subject, sizeof watcher->subject, "%s", subject);
    pthread_mutex_unlock(&list->lock);
}

void watch_close(watch *watcher)
{
    watch_list *list = watcher->list;
    pthread_mutex_lock(&list->lock);
    LIST_REMOVE(watcher, link);
    list->count--;
    pthread_mutex_unlock(&list->lock);
    pthread_cond_destroy(&watcher->wake);
}

bool watch_take_change(watch *watcher, double deadline)
{
    watch_list *list = watcher->list;
    struct timespec until = {(time_t)deadline, (long)(1e9 * fmod(deadline, 1))};
    pthread_mutex_lock(&list->lock);
    if (!watcher->changed)
        pthread_cond_clockwait(&watcher->wake, &list->lock, CLOCK_MONOTONIC, &until);
    bool changed = watcher->changed;
    watcher->changed = false;
    pthread_mutex_unlock(&list->lock);
    return changed;
}
