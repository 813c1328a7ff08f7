#include "server/http/core/semaphore.h"

void semaphore_init(semaphore *limiter, size_t capacity)
{
    *limiter = (semaphore){.capacity = capacity};
    pthread_mutex_init(&limiter->lock, NULL);
    pthread_cond_init(&limiter->freed, NULL);
}

void semaphore_destroy(semaphore *limiter)
{
    pthread_cond_destroy(&limiter->freed);
    pthread_mutex_destroy(&limiter->lock);
}

void semaphore_enter(semaphore *limiter, size_t weight)
{
    pthread_mutex_lock(&limiter->lock);
    while (weight && limiter->capacity && limiter->used &&
           limiter->used + weight > limiter->capacity)
        pthread_cond_wait(&limiter->freed, &limiter->lock);
    limiter->used += weight;
    pthread_mutex_unlock(&limiter->lock);
}

void semaphore_leave(semaphore *limiter, size_t weight)
{
    pthread_mutex_lock(&limiter->lock);
    limiter->used -= weight;
    pthread_cond_broadcast(&limiter->freed);
    pthread_mutex_unlock(&limiter->lock);
}
