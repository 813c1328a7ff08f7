#include "server/run/watchdog.h"

#include "engine/gemflow.h"
#include "server/common/machine.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <sys/stat.h>
#include <time.h>

enum { LOOKS_PER_LIMIT = 10, STACK_BYTES = 256 << 10 };

static const double LONGEST_INTERVAL = 3;
static const double BUSY_SHARE = 0.01; /* of a core: less is a loop that sleeps and tries again */

/* How long a busy worker may go without counted work. What is not counted, such as one
 * factorisation or the writing of a snapshot, takes longer on a larger case. */
static double patience(const watchdog *dog)
{
    return 10 * dog->stall_seconds * (1 + (double)machine_resident_bytes(0) / 0x1p30);
}

static double read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double others_cpu_seconds(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID) - read_clock(CLOCK_THREAD_CPUTIME_ID);
}

/* False if told to stop. */
static bool rest(watchdog *dog, double seconds)
{
    const double until = machine_seconds() + seconds;
    const struct timespec deadline = {(time_t)until, (long)(1e9 * (until - floor(until)))};
    while (sem_clockwait(&dog->stop, CLOCK_MONOTONIC, &deadline) != 0)
        if (errno != EINTR)
            return true;
    return false;
}

/* Time counts only as the worker spends it, so neither a suspension nor a crowded machine does. */
static void *keep_watch(void *context)
{
    watchdog *dog = context;
    const double interval = fmin(dog->stall_seconds / LOOKS_PER_LIMIT, LONGEST_INTERVAL);
    uint64_t work = gf_work_count();
    double cpu = others_cpu_seconds(), fruitless = 0;
    bool told = false;
    while (rest(dog, interval)) {
        const uint64_t work_now = gf_work_count();
        const double spent = others_cpu_seconds() - cpu;
        const machine_activity activity = machine_own_activity();
        const bool worked = work_now != work;
        const bool busy = spent > BUSY_SHARE * interval || activity != MACHINE_ASLEEP;
        work = work_now;
        cpu += spent;
        fruitless =
            worked ? 0 : fruitless + (activity == MACHINE_IN_IO ? interval : fmin(spent, interval));
        const bool in_vain = fruitless > patience(dog);
        if (worked || (busy && !in_vain))
            futimens(dog->lock, NULL);
        if (in_vain && !told)
            fprintf(stderr, "gemflow: busy for %.0f s without getting any further\n", fruitless);
        told = in_vain;
    }
    return NULL;
}

bool watchdog_start(watchdog *dog, int lock, double stall_seconds, api_error *error)
{
    *dog = (watchdog){.lock = lock, .stall_seconds = stall_seconds};
    if (stall_seconds <= 0)
        return true;
    futimens(lock, NULL);
    sem_init(&dog->stop, 0, 0);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    dog->running = pthread_create(&dog->thread, &attributes, keep_watch, dog) == 0;
    pthread_attr_destroy(&attributes);
    return dog->running ||
           api_fail(error, API_SYSTEM, "cannot start a thread: out of memory, or of processes");
}

void watchdog_stop(watchdog *dog)
{
    if (!dog->running)
        return;
    sem_post(&dog->stop);
    pthread_join(dog->thread, NULL);
    sem_destroy(&dog->stop);
    dog->running = false;
}
