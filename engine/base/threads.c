/* OpenMP ends the process if it cannot start a thread, so the engine starts them ahead of need. */
#include "engine/base/base.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { GUARD_BYTES = 1 << 16 };

/* As OpenMP reads it: a number and B, K, M or G, by default K. It is 0 if unset. */
static double stack_setting(const char *name)
{
    static const char units[] = "BKMG";
    const char *text = getenv(name);
    if (!text)
        return 0;
    char *end;
    const double number = (double)strtoul(text, &end, 10);
    end += strspn(end, " \t");
    const char *unit = strchr(units, *end ? toupper((unsigned char)*end) : 'K');
    return unit ? ldexp(number, 10 * (int)(unit - units)) : 0;
}

static double stack_bytes(void)
{
    size_t usual = 0;
    pthread_attr_t attributes;
    if (pthread_getattr_default_np(&attributes) == 0) {
        pthread_attr_getstacksize(&attributes, &usual);
        pthread_attr_destroy(&attributes);
    }
    const double set = gf_max(stack_setting("OMP_STACKSIZE"), stack_setting("GOMP_STACKSIZE"));
    return gf_max(set, (double)usual) + GUARD_BYTES;
}

gf_status gf_threads_start(int threads, gf_error *error)
{
    static _Thread_local int team = 1;
    if (threads <= 1 || threads == team)
        return GF_OK;
    const double bytes = gf_max(threads - team, 0) * stack_bytes();
    if (!gf_has_room((size_t)gf_min(bytes, (double)(SIZE_MAX / 2))))
        return gf_fail(error, GF_NO_MEMORY,
                       "out of memory: the limit on address space (ulimit -v or -d) leaves no room "
                       "for the stacks of %d threads",
                       threads);
#pragma omp parallel num_threads(threads)
    gf_note_work(); /* an empty region would be compiled away */
    team = threads;
    return GF_OK;
}
