/* A worker's signs of life. A thread sets the time of the job's lock file for as long as the worker
 * gets on, and the daemon replaces a worker whose file stands still (server/queue/stall.c).
 *
 * A stopped worker gives no sign, nor does one that sleeps. One that computes, or waits for the
 * disk, gives signs until the engine's count of work has stood still for a long time. */
#ifndef SERVER_RUN_WATCHDOG_H
#define SERVER_RUN_WATCHDOG_H

#include "api/error.h"

#include <pthread.h>
#include <semaphore.h>

typedef struct watchdog {
    int lock;
    double stall_seconds;
    bool running;
    pthread_t thread;
    sem_t stop;
} watchdog;

/* `lock` is borrowed until watchdog_stop(). With a `stall_seconds` of 0 it does nothing. */
bool watchdog_start(watchdog *dog, int lock, double stall_seconds, api_error *error);
void watchdog_stop(watchdog *dog);

#endif
