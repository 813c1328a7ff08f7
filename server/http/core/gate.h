/* Lets work through while the sum of its weights fits a capacity; the rest waits. */
#ifndef HTTP_GATE_H
#define HTTP_GATE_H

#include <pthread.h>
#include <stddef.h>

typedef struct gate {
    pthread_mutex_t lock;
    pthread_cond_t freed;
    size_t capacity, used;
} gate;

/* A capacity of 0 lets everything through. */
void gate_init(gate *limiter, size_t capacity);
void gate_destroy(gate *limiter);

/* Work that is heavier than the capacity goes through alone. A weight of 0 never waits. */
void gate_enter(gate *limiter, size_t weight);
void gate_leave(gate *limiter, size_t weight);

#endif
