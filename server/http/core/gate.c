#include "server/http/core/gate.h"

void gate_init(gate *limiter, size_t capacity)
{
    *limiter = (gate){.capacity = capacity};
    pthread_mutex_init(&limiter->lock, NULL);
    pthread_cond_init(&limiter->freed, NULL);
}

void gate_destroy(gate *limiter)
{
    pthread_cond_destroy(&limiter->freed);
    pthread_mutex_destroy(&limiter->lock);
}

void gate_enter(gate *limiter, size_t weight)
{
    pthread_mutex_lock(&limiter->lock);
    while (weight && limiter->capacity && limiter->used &&
           limiter->used + weight > limiter->capacity)
        pthread_cond_wait(&limiter->freed, &limiter->lock);
    limiter->used += weight;
    pthread_mutex_unlock(&limiter->lock);
}

void gate_leave(gate *limiter, size_t weight)
{
    pthread_mutex_lock(&limiter->lock);
    limiter->used -= weight;
    pthread_cond_broadcast(&limiter->freed);
    pthread_mutex_unlock(&limiter->lock);
}
