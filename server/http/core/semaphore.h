/* Lets work through while the sum of its weights fits a capacity; the rest waits. */
#ifndef HTTP_SEMAPHORE_H
#define HTTP_SEMAPHORE_H

#include <pthread.h>
#include <stddef.h>

typedef struct semaphore {
    pthread_mutex_t lock;
    pthread_cond_t freed;
    size_t capacity, used;
} semaphore;

/* A capacity of 0 lets everything through. */
void semaphore_init(semaphore *limiter, size_t capacity);
void semaphore_destroy(semaphore *limiter);

/* Work that is heavier than the capacity goes through alone. A weight of 0 never waits. */
void semaphore_enter(semaphore *limiter, size_t weight);
void semaphore_leave(semaphore *limiter, size_t weight);

#endif
